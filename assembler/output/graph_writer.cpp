#include "assembler/output/graph_writer.hpp"

#include <fmt/core.h>

#include "assembler/local/pruning.hpp"
#include "assembler/local/read_selection.hpp"

namespace svsignal {
namespace {

/// Empty for a unitig that is no anchor.
std::string anchor_text(const AssemblyGraph& graph, UnitigId unitig, const Contigs& contigs) {
    const std::optional<Region> anchor = graph.anchor(unitig);
    return anchor ? contigs.describe(contigs.clamp(*anchor)) : "";
}

std::string escaped(std::string_view text, GraphFormat format) {
    std::string result;
    for (const char letter : text) {
        if (format == GraphFormat::graphml && (letter == '&' || letter == '<' || letter == '>')) {
            result += fmt::format("&#{};", static_cast<int>(letter));
            continue;
        }
        if (format == GraphFormat::dot && (letter == '"' || letter == '\\')) result += '\\';
        result += letter;
    }
    return result;
}

std::string node_text(const AssemblyGraph& graph, UnitigId id, const std::string& anchor, GraphFormat format) {
    const Unitig& unitig = graph[id];
    if (format == GraphFormat::gfa) {
        return fmt::format("S\t{}\t{}\tDP:f:{:.2f}\trd:i:{}{}\n", id + 1, unitig.bases, unitig.weight, unitig.reads,
                           anchor.empty() ? "" : "\tan:Z:" + anchor);
    }
    if (format == GraphFormat::dot) {
        return fmt::format("  {} [label=\"{} bp, {:.1f}x\\n{}\", reads={}, bases=\"{}\"];\n", id + 1,
                           unitig.bases.size(), unitig.weight, anchor, unitig.reads, unitig.bases);
    }
    return fmt::format(R"(    <node id="{}"><data key="bases">{}</data><data key="depth">{:.2f}</data>)"
                       R"(<data key="reads">{}</data><data key="anchor">{}</data></node>)"
                       "\n",
                       id + 1, unitig.bases, unitig.weight, unitig.reads, anchor);
}

std::string link_text(UnitigId from, UnitigId to, std::size_t reads, int k, GraphFormat format) {
    if (format == GraphFormat::gfa)
        return fmt::format("L\t{}\t+\t{}\t+\t{}M\tRC:i:{}\n", from + 1, to + 1, k - 1, reads);
    if (format == GraphFormat::dot) return fmt::format("  {} -> {} [label={}];\n", from + 1, to + 1, reads);
    return fmt::format(R"(    <edge source="{}" target="{}"><data key="weight">{}</data></edge>)"
                       "\n",
                       from + 1, to + 1, reads);
}

std::string framed(const std::string& body, GraphFormat format) {
    if (format == GraphFormat::gfa) return "H\tVN:Z:1.0\n" + body;
    if (format == GraphFormat::dot) return "digraph assembly {\n  rankdir=LR;\n  node [shape=box];\n" + body + "}\n";
    return R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="bases" for="node" attr.name="bases" attr.type="string"/>
  <key id="depth" for="node" attr.name="depth" attr.type="double"/>
  <key id="reads" for="node" attr.name="reads" attr.type="int"/>
  <key id="anchor" for="node" attr.name="anchor" attr.type="string"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
  <graph id="assembly" edgedefault="directed">
)" + body + "  </graph>\n</graphml>\n";
}

}  // namespace

std::string graph_text(std::span<const AssemblyRead> reads, const AssemblyOptions& options, const Contigs& contigs,
                       GraphFormat format) {
    const ReadSelection selection = select_reads(reads, options);
    AssemblyGraph graph(selection.reads, options.kmer_sizes.empty() ? first_kmer_size : options.kmer_sizes.front());
    prune(graph, options);

    std::string nodes;
    std::string links;
    for (UnitigId unitig = 0; unitig < graph.size(); ++unitig) {
        nodes += node_text(graph, unitig, escaped(anchor_text(graph, unitig, contigs), format), format);
        graph.for_each_neighbour(unitig, Heading::right, [&](UnitigId next, const Link& link) {
            links += link_text(unitig, next, link.reads.size(), graph.k(), format);
        });
    }
    return framed(nodes + links, format);
}

}  // namespace svsignal
