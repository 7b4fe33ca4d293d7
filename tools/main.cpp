#include "tools/program.hpp"

int main(int argc, char** argv) { return svsignal::run_program(argc, argv); }
