#include "engine/base/report.h"
#include "engine/presentation/report/model_report.h"

namespace hm {
namespace {

constexpr const char* browserStyle =
    R"(body { font: 15px/1.45 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 50em; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }
h1 { font-size: 1.7em; margin: 0 0 .4em } h2 { font-size: 1.2em; margin: 1.2em 0 .3em; border-bottom: 1px solid #dde1e6; break-after: avoid }
h3 { font-size: 1em; margin: 1.2em 0 .3em; break-after: avoid } p { margin: .5em 0 } .caption { color: #59626d; font-size: .87em }
table { margin: .6em 0 } th { color: #59626d; font-weight: normal } td { border-top: 1px solid #eef0f3; vertical-align: top }
figure { margin: .6em 0; text-align: center; break-inside: avoid } svg { max-width: 100%; height: auto }
.page { break-before: page; margin-top: 3em } @media print { body { font-size: 12.5px; margin: 0 } .page { margin: 0 } })";

} // namespace

std::string reportHtml(const ModelReport& report) {
    std::string body;
    for (const ReportPart& part : report.parts) {
        body += (part.startsAPage ? "<div class=\"page\"></div>\n" : "") + part.html;
        if (!part.svg.empty()) body += format("<figure>{}</figure>\n", part.svg.substr(part.svg.find("<svg")));
    }
    return format("<!DOCTYPE html>\n<html lang=\"en-GB\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" "
                  "content=\"width=device-width\">\n"
                  "<title>{0}</title>\n<style>\n{1}\n</style>\n</head>\n<body>\n<h1>{0}</h1>\n{2}</body>\n</html>\n",
                  escapeMarkup(report.title), browserStyle, body);
}

} // namespace hm
