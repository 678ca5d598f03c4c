#include "engine/formats/hmatch_upgrade.h"

#include "engine/formats/hmatch_members.h"

namespace hm::hmatch {
namespace {

/// By the list whose entries may have it, or "" for the model itself, each key and the version that brought it in.
int versionOfKey(const std::string& list, const std::string& key) {
    static const std::map<std::string, std::map<std::string, int>> since{
        {"", {{"unit", 3}, {"scenarios", 3}, {"studies", 3}}},
        {"classes", {{"cost", 2}, {"patience", 2}, {"capacity", 2}, {"penalty", 2}}},
        {"hyperedges", {{"when", 3}, {"score", 3}, {"duration", 4}, {"holds", 4}, {"outcomes", 4}, {"cost", 4}}},
        {"arrivals", {{"schedule", 3}, {"gaps", 4}}}};
    return since.contains(list) && since.at(list).contains(key) ? since.at(list).at(key) : 1;
}

void setAsideLaterKeys(Json& object, const std::string& list, int version, std::vector<Warning>& warnings) {
    const auto isLater = [&](const Json& member) { return versionOfKey(list, member.key) > version; };
    std::vector<Json> later;
    std::ranges::copy_if(object.children, std::back_inserter(later), isLater);
    for (const Json& member : later)
        if (count(warnings) < mostWarnings)
            warnings.push_back(
                {format("Line {}: the key {} is unknown; it is kept under {}, but has no effect. It has "
                        "one in a file whose \"version\" is {}.",
                        member.line, inQuotes(member.key), inQuotes(unusedKey), versionOfKey(list, member.key))});
    std::erase_if(object.children, isLater);
    setAside(object, std::move(later));
}

} // namespace

void setAside(Json& object, std::vector<Json> members) {
    if (members.empty()) return;
    if (const Json* earlier = object.find(unusedKey)) members.push_back(*earlier);
    std::erase_if(object.children, [](const Json& member) { return member.key == unusedKey; });
    Json unused = Json::object();
    unused.children = std::move(members);
    object.add(std::string(unusedKey), std::move(unused));
}

void upgrade(Json& model, int version, std::vector<Warning>& warnings) {
    if (version == newestVersion) return;
    setAsideLaterKeys(model, "", version, warnings);
    for (Json& member : model.children) {
        if (member.key == "version") member.text = std::to_string(newestVersion);
        if (member.kind != Kind::Array || member.key.empty()) continue;
        for (Json& entry : member.children) setAsideLaterKeys(entry, member.key, version, warnings);
    }
}

} // namespace hm::hmatch
