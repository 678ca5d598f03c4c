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
    constexpr std::string_view bold = "font=\\sffamily\\small\\bfseries";
    for (int k = 0; k < count(diagram.nodes); ++k) {
        const Diagram::Node& node = diagram.nodes[k];
        const bool isClass = node.kind == Diagram::Kind::Class;
        if (isClass)
            tex +=
                format("  \\definecolor{{c{}}}{{HTML}}{{{}}}\n", k, node.colour.name().mid(1).toUpper().toStdString());
        tex += format("  \\node[{}] (n{}) at {} {{}};\n",
                      isClass ? format("class=c{}{}", k, node.leaky ? ", dashed" : "") : "hub", k, at(node.at));
        write(node.body(), node.innerName, bold);
        write(node.nameBox(), node.outerName, isClass ? bold : "black!70");
        write(node.captionBox(), node.caption, "black!70");
    }
    for (const Diagram::Link& link : diagram.links)
        tex += link.produced ? format("  \\draw[arc, dashed] (n{}) -- (n{});\n", link.hub, link.item)
                             : format("  \\draw[arc] (n{}) -- (n{});\n", link.item, link.hub);
    for (const Diagram::Link& link : diagram.links)
        write(diagram.weightBox(link), link.weight, "fill=white, inner sep=1.5pt");
    return tex + "\\end{tikzpicture}\n\\end{document}\n";
}

} // namespace hm
