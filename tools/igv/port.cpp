#include "tools/igv/port.hpp"

#include <cerrno>
#include <cstring>

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "libsignal/error.hpp"
#include "libsignal/plot/text.hpp"

namespace svsignal::igv {
namespace {

/// IGV answers with a word or a sentence. A longer line comes from some other program.
constexpr std::size_t max_answer_bytes = 1000;

class Connection {
public:
    explicit Connection(const PortOptions& options) : options_(options), socket_(socket(AF_INET, SOCK_STREAM, 0)) {}
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection() { close(socket_); }

    void open() const {
        const timeval timeout{.tv_sec = options_.timeout_seconds};
        sockaddr_in address{};
        address.sin_family = AF_INET;
        address.sin_port = htons(options_.port);
        address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        if (socket_ < 0 || setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout) != 0 ||
            setsockopt(socket_, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout) != 0 ||
            connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
            throw Error(
                "no IGV answers on port {} of this machine: {}; start it, and enable its port under View > Preferences "
                "> Advanced",
                options_.port, std::strerror(errno));
        }
    }

    [[nodiscard]] std::string ask(const std::string& command) const {
        const std::string line = command + '\n';
        for (std::string_view rest = line; !rest.empty();) {
            const ssize_t sent = send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL);
            if (sent <= 0) fail(command, sent);
            rest.remove_prefix(sent);
        }
        std::string answer;
        for (char letter = 0; letter != '\n' && answer.size() < max_answer_bytes;) {
            if (const ssize_t received = recv(socket_, &letter, 1, 0); received <= 0) fail(command, received);
            if (letter != '\n' && letter != '\r') answer += letter;
        }
        return answer;
    }

private:
    [[noreturn]] void fail(const std::string& command, ssize_t status) const {
        if (status < 0 && errno == EAGAIN) {
            throw Error("IGV did not answer '{}' within {} s; close any dialog that it shows, or raise --timeout",
                        command, options_.timeout_seconds);
        }
        throw Error("IGV hung up on '{}'; see its window or its log", command);
    }

    PortOptions options_;
    int socket_;
};

}  // namespace

void send_commands(std::span<const std::string> commands, const PortOptions& options) {
    const Connection connection(options);
    connection.open();
    for (const std::string& command : commands) {
        const std::string answer = connection.ask(command);
        if (answer != "OK") throw Error("IGV refused '{}': {}", command, plot::printable(answer));
    }
}

}  // namespace svsignal::igv
