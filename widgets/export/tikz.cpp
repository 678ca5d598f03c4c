#include "widgets/export/model_export.h"

namespace hm {
namespace {

/// TeX overflows past 16,384 points.
constexpr double longestSide = 12000;

constexpr const char* preamble =
    R"(% Compile this as it is, or copy the tikzpicture and the \hmtext command into a paper.
% Names outside the Latin alphabets need XeLaTeX or LuaLaTeX and a font that has them; pdfLaTeX shows their codes.
\documentclass{article}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \newcommand{\hmtext}[2]{[U+#1]}
\else
  \usepackage{fontspec}
  \newcommand{\hmtext}[2]{#2}
\fi
\usepackage{tikz}
\pagestyle{empty}
\setlength{\parindent}{0pt}
)";

std::string texText(const QString& text) {
    static const std::map<char32_t, std::string> commands{{'\\', "\\textbackslash{}"},
                                                          {'~', "\\textasciitilde{}"},
                                                          {'^', "\\textasciicircum{}"},
                                                          {'<', "\\textless{}"},
                                                          {'>', "\\textgreater{}"},
                                                          {'"', "\\textquotedbl{}"},
                                                          {'|', "\\textbar{}"},
                                                          {'`', "\\textasciigrave{}"},
                                                          {'\'', "\\textquotesingle{}"},
                                                          {'-', "-{}"},
                                                          {',', ",{}"},
                                                          {U'≈', "$\\approx$"},
                                                          {U'×', "$\\times$"},
                                                          {U'−', "$-$"},
                                                          {U'…', "\\dots{}"},
                                                          {U'–', "--{}"},
                                                          {U'—', "---{}"},
                                                          {U'’', "'{}"}};
    std::string tex;
    for (const char32_t code : text.toStdU32String()) {
        const std::string letter = QString::fromUcs4(&code, 1).toStdString();
        // pdfLaTeX knows the Latin letters up to U+017E, but for these few.
        const bool known = (code < 0x7F || (code > 0xA0 && code < 0x17F)) &&
                           !QStringLiteral("ĦħĸĿŀŉŦŧ").contains(QChar(static_cast<char16_t>(code)));
        if (commands.contains(code))
            tex += commands.at(code);
        else if (letter.find_first_of("#$%&_{}") != std::string::npos)
            tex += "\\" + letter;
        else
            tex += known ? letter : format("\\hmtext{{{:04X}}}{{{}}}", static_cast<unsigned>(code), letter);
    }
    return tex;
}

std::string styleOf(const Diagram::Node& node, int index) {
    if (node.resource) return "class=white, draw=none, fill=none"; // its hexagon is drawn apart
    if (node.kind == Diagram::Kind::Class) return format("class=c{}{}", index, node.leaky ? ", dashed" : "");
    if (node.kind == Diagram::Kind::Outcome)
        return format("circle, draw=black!65, fill={}, minimum size=5pt", node.links.size() > 1 ? "black!65" : "white");
    return node.lasts ? "hub, scale=1.7, fill=white, draw=black!85, very thick" : "hub";
}

/// Empty for one that has no line.
std::string lineOf(const Diagram& diagram, const Diagram::Link& link) {
    const auto draw = [](const std::string& style, int from, int to) {
        return format("  \\draw[{}] (n{}) -- (n{});\n", style, from, to);
    };
    if (link.held())
        return diagram.hasLine(link) ? draw(format("c{}, dotted, thick", link.item), link.item, link.hub) : "";
    if (diagram.nodes[link.item].kind == Diagram::Kind::Outcome) return draw("arc, -, dashed", link.hub, link.item);
    return link.produced ? draw("arc, dashed", link.via >= 0 ? link.via : link.hub, link.item)
                         : draw("arc", link.item, link.hub);
}

} // namespace

std::string tikzOf(const Diagram& diagram) {
    const QRectF bounds = diagram.bounds();
    const double scale = 0.75 * std::min(1.0, longestSide / std::max({1.0, bounds.width(), bounds.height()}));
    const auto at = [&](QPointF point) {
        return format("({:.1f},{:.1f})", scale * (point.x() - bounds.left()), scale * (bounds.bottom() - point.y()));
    };
    std::string tex = preamble;
    tex += format(
        "\\usepackage[paperwidth={:.0f}pt, paperheight={:.0f}pt, margin=12pt]{{geometry}}\n\\begin{{document}}\n",
        scale * bounds.width() + 60, scale * bounds.height() + 44);
    tex += format(R"(\begin{{tikzpicture}}[x=1pt, y=1pt, font=\sffamily\small, >=latex,
  class/.style={{circle, draw=#1, fill=#1!12, very thick, minimum size={:.1f}pt}},
  hub/.style={{fill=black!85, rounded corners=1pt, minimum size={:.1f}pt}},
  every node/.style={{inner sep=0pt}}, arc/.style={{->, black!65, semithick, shorten >=1pt}}]
)",
                  50 * scale, 14 * scale);
    const auto write = [&](const QRectF& box, const QString& text, std::string_view style) {
        if (!text.isEmpty()) tex += format("  \\node[{}] at {} {{{}}};\n", style, at(box.center()), texText(text));
    };
    const auto hexagon = [&](const QRectF& box, int item, std::string_view style) {
        tex += format("  \\draw[c{0}, fill=c{0}!12, {1}]", item, style);
        for (const QPointF corner : Diagram::hexagonIn(box)) tex += format(" {} --", at(corner));
        tex += " cycle;\n";
    };
    constexpr std::string_view bold = "font=\\sffamily\\small\\bfseries";
    for (int k = 0; k < count(diagram.nodes); ++k) {
        const Diagram::Node& node = diagram.nodes[k];
        const bool isClass = node.kind == Diagram::Kind::Class;
        if (isClass)
            tex +=
                format("  \\definecolor{{c{}}}{{HTML}}{{{}}}\n", k, node.colour.name().mid(1).toUpper().toStdString());
        tex += format("  \\node[{}] (n{}) at {} {{}};\n", styleOf(node, k), k, at(node.at));
        if (node.resource) hexagon(node.resourceBox(), k, "very thick");
        write(node.body(), node.innerName, bold);
        write(node.nameBox(), node.outerName, isClass ? bold : "black!70");
        write(node.captionBox(), node.caption, "black!70");
    }
    for (const Diagram::Link& link : diagram.links) tex += lineOf(diagram, link);
    for (const Diagram::Link& link : diagram.links) {
        write(diagram.weightBox(link), link.weight, "fill=white, inner sep=1.5pt");
        if (link.held()) hexagon(diagram.weightBox(link), link.item, "thin");
        write(diagram.weightBox(link), link.tag, "black");
    }
    return tex + "\\end{tikzpicture}\n\\end{document}\n";
}

} // namespace hm
