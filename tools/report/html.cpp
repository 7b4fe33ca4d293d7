#include "tools/report/html.hpp"

#include <fmt/core.h>

#include "tools/report/wording.hpp"

namespace svsignal::report {

std::string html_section(std::string_view title, std::string_view markup) {
    if (markup.empty()) return "";
    return fmt::format("<section><h2>{}</h2><div class=\"cards\">\n{}</div></section>\n", escape(title), markup);
}

std::string html_figure(std::string_view markup, std::string_view caption, bool is_wide) {
    if (markup.empty()) return "";
    return fmt::format("<figure{}>{}<figcaption>{}</figcaption></figure>\n", is_wide ? " class=\"wide\"" : "", markup,
                       escape(caption));
}

std::string html_table(std::span<const Row> rows) {
    std::string markup = "<div class=\"scroll\"><table class=\"numbers\">";
    for (std::string_view cell = "th"; const Row& row : rows) {
        markup += "<tr>";
        for (const std::string& text : row) markup += fmt::format("<{0}>{1}</{0}>", cell, escape(text));
        markup += "</tr>\n";
        cell = "td";
    }
    return markup + "</table></div>";
}

std::string html_tile(std::string_view value, std::string_view label, std::string_view colour) {
    return fmt::format("<div class=\"tile\" style=\"--colour: {}\"><b>{}</b>{}</div>\n", colour, escape(value),
                       escape(label));
}

}  // namespace svsignal::report
