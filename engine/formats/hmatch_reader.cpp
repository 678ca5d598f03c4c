#include "engine/base/limits.h"
#include "engine/formats/files.h"
#include "engine/formats/formats.h"
#include "engine/formats/json.h"
#include "engine/model/laws.h"

#include <charconv>
#include <cmath>

namespace hm {
namespace {

using Kind = Json::Kind;

constexpr int mostWarnings = 20;

[[noreturn]] void refuse(const Json& at, const std::string& why) {
    throw InputError(format("line {}: {}", at.line, why));
}

const Json& expect(const Json& value, Kind kind, std::string_view what = {}) {
    static const Strings names{"null",           "true or false", "a number",
                               "text in quotes", "a list in [ ]", "an object in { }"};
    if (value.kind != kind)
        refuse(value, format("{} must be {}, but is {}", what.empty() ? inQuotes(value.key) : what,
                             names[static_cast<int>(kind)], names[static_cast<int>(value.kind)]));
    return value;
}

Number numberFrom(const Json& value) {
    if (value.kind != Kind::String) expect(value, Kind::Number, value.key.empty() ? "each entry" : "");
    return {value.text, value.kind == Kind::String};
}

template <class T>
std::optional<T> parsed(const Json& value) {
    T result{};
    const char* end = value.text.data() + value.text.size();
    const auto [stop, error] = std::from_chars(value.text.data(), end, result);
    return value.kind == Kind::Number && error == std::errc() && stop == end ? std::optional(result) : std::nullopt;
}

/// The members of one object. Those that are never asked for are the unknown keys.
class Members {
public:
    Members(const Json& object, std::string what)
        : object_(expect(object, Kind::Object, what)), what_(std::move(what)) {}

    const Json* optional(const std::string& key) {
        known_.push_back(key);
        return object_.find(key);
    }

    const Json& required(const std::string& key) {
        if (const Json* member = optional(key)) return *member;
        for (const Json& member : object_.children)
            if (std::ranges::count(known_, member.key) == 0 && !suggestion(member.key, {key}).empty())
                refuse(member, format("{} has no {}, but has {}.{}", what_, inQuotes(key), inQuotes(member.key),
                                      suggestion(member.key, {key})));
        refuse(object_, format("{} needs the key {}", what_, inQuotes(key)));
    }

    std::string text(const std::string& key) {
        const Json* member = optional(key);
        return member ? expect(*member, Kind::String).text : "";
    }

    std::optional<Number> number(const std::string& key) {
        const Json* member = optional(key);
        return member ? std::optional(numberFrom(*member)) : std::nullopt;
    }

    const std::vector<Json>& list(const std::string& key, bool needed) {
        static const std::vector<Json> none;
        const Json* member = needed ? &required(key) : optional(key);
        return member ? expect(*member, Kind::Array).children : none;
    }

    /// The index in `names` of the member's text; 0 if it is not there.
    int choice(const std::string& key, const Strings& names) {
        const Json* member = optional(key);
        if (!member) return 0;
        const auto found = std::ranges::find(names, expect(*member, Kind::String).text);
        if (found == names.end())
            refuse(*member, format("{} cannot be {}.{} It may be {}", inQuotes(key), inQuotes(member->text),
                                   suggestion(member->text, names), join(names, " or ")));
        return static_cast<int>(found - names.begin());
    }

    std::optional<Point> position() {
        const Json* member = optional("position");
        if (!member) return std::nullopt;
        const auto coordinate = [&](int k) {
            const auto value = member->kind == Kind::Array && member->children.size() == 2
                                   ? parsed<double>(member->children[k])
                                   : std::nullopt;
            if (!value || std::abs(*value) > 1e9)
                refuse(*member, "a position must be two numbers under 1e9, as in [120, 40]");
            return *value;
        };
        return Point{coordinate(0), coordinate(1)};
    }

    /// A view setting. Other programs may use the same key their own way, so one that `fits` rejects is just unknown.
    template <class Test>
    const Json* setting(const std::string& key, const Test& fits) {
        const Json* member = object_.find(key);
        return member && fits(*member) ? optional(key) : nullptr;
    }

    /// `newer` are the keys that a later version would know.
    Extras extras(std::vector<Warning>& warnings, Id subject, std::span<const std::string_view> newer = {}) const {
        Extras extras;
        for (const Json& member : object_.children) {
            if (std::ranges::count(known_, member.key) > 0) continue;
            extras.emplace_back(member.key, member.dump());
            if (count(warnings) < mostWarnings)
                warnings.push_back(
                    {format("Line {}: the key {} is unknown; it is kept, but has no effect.{}", member.line,
                            inQuotes(member.key),
                            std::ranges::count(newer, member.key) > 0 ? " It has one in a file whose \"version\" is 2."
                                                                      : suggestion(member.key, known_)),
                     subject});
        }
        return extras;
    }

private:
    const Json& object_;
    std::string what_;
    Strings known_;
};

class Reader {
public:
    Loaded read(std::string_view bytes) {
        const Json root =
            parseJson(decodeText(bytes, warnings_), {{"classes", limits::classes}, {"hyperedges", limits::hyperedges}});
        Members members(root, "the model");
        checkHeader(members);
        model_.title = members.text("title");
        model_.notes = members.text("notes");
        model_.continuous = members.choice("time", {"discrete", "continuous"}) == 1;
        for (const Json& entry : members.list("parameters", false)) readParameter(entry);
        for (const Json& entry : members.list("classes", true)) readClass(entry);
        for (const Json& entry : members.list("hyperedges", true)) readHyperedge(entry);
        for (const Json& entry : members.list("arrivals", false)) readSource(entry);
        if (const Json* run = members.setting("run", [](const Json& value) { return value.kind == Kind::Object; }))
            readRun(*run);
        model_.extras = members.extras(warnings_, 0);
        try {
            compile(model_);
        } catch (const InputError& error) {
            throw InputError(format("line {}: {}", lines_[error.subject()], error.what()));
        }
        return {std::move(model_), std::move(warnings_)};
    }

private:
    void checkHeader(Members& members) {
        const Json& name = members.required("format");
        if (name.text != "hypermatch")
            refuse(name, "this is not a Hypermatch model: its \"format\" must be \"hypermatch\"");
        const Json& version = expect(members.required("version"), Kind::Number);
        const double number = parsed<double>(version).value_or(0);
        version2_ = number == 2;
        if (number != 1 && number != 2)
            refuse(version, format("the file has format version {}, but this program reads versions 1 and 2{}",
                                   inQuotes(version.text), number > 2 ? ". Use a newer Hypermatch" : ""));
    }

    Id idAt(const Json& entry) {
        lines_.push_back(entry.line);
        return model_.newId();
    }

    static std::string nameIn(Members& members) { return expect(members.required("name"), Kind::String).text; }

    Id classNamed(const Json& member) const {
        const auto found = classIds_.find(member.key);
        if (found == classIds_.end())
            refuse(member, format("no class is called {}.{}", inQuotes(member.key),
                                  suggestion(member.key, namesOf(model_.classes))));
        return found->second;
    }

    void readParameter(const Json& entry) {
        Members members(entry, "a parameter");
        Parameter parameter{
            .id = idAt(entry), .name = nameIn(members), .min = members.number("min"), .max = members.number("max")};
        const auto value = members.number("value");
        parameter.value = value.value_or(parameter.min.value_or(Number()));
        if (!value && count(warnings_) < mostWarnings)
            warnings_.push_back({format("Line {}: parameter {} has no value, and is taken as {}.", entry.line,
                                        inQuotes(parameter.name), parameter.value.text),
                                 parameter.id});
        parameter.extras = members.extras(warnings_, parameter.id);
        model_.parameters.push_back(std::move(parameter));
    }

    void readClass(const Json& entry) {
        Members members(entry, "a class");
        ItemClass item{.id = idAt(entry),
                       .name = nameIn(members),
                       .initial = members.number("initial"),
                       .position = members.position()};
        const auto isColour = [](const Json& value) {
            return value.text.size() == 7 && value.text[0] == '#' &&
                   value.text.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string::npos;
        };
        if (const Json* colour = members.setting("colour", isColour)) item.colour = colour->text;
        if (version2_) {
            item.cost = members.number("cost");
            if (const Json* patience = members.optional("patience")) item.patience = readSize(*patience, item.id);
            item.capacity = members.number("capacity");
            item.penalty = members.number("penalty");
        }
        item.extras =
            members.extras(warnings_, item.id, version2_ ? std::span<const std::string_view>() : version2Keys);
        if (!classIds_.emplace(item.name, item.id).second)
            refuse(entry, format("the name {} is taken by another class", inQuotes(item.name)));
        model_.classes.push_back(std::move(item));
    }

    void readHyperedge(const Json& entry) {
        Members members(entry, "a hyperedge");
        Hyperedge edge{.id = idAt(entry),
                       .name = nameIn(members),
                       .reward = members.number("reward"),
                       .priority = members.number("priority"),
                       .position = members.position()};
        for (const Json& weight : expect(members.required("weights"), Kind::Object).children)
            edge.arcs.push_back({classNamed(weight), numberFrom(weight)});
        edge.extras = members.extras(warnings_, edge.id);
        model_.hyperedges.push_back(std::move(edge));
    }

    void readSource(const Json& entry) {
        Members members(entry, "a source");
        Source source{.id = idAt(entry),
                      .name = members.text("name"),
                      .kind = static_cast<SourceKind>(members.choice("kind", sourceKindNames())),
                      .rate = numberFrom(members.required("rate"))};
        if (source.kind == SourceKind::Gamma || source.kind == SourceKind::InverseGaussian)
            source.variance = numberFrom(members.required("variance"));
        for (const Json& item : expect(members.required("items"), Kind::Object).children)
            source.items.push_back({classNamed(item), readSize(item, source.id)});
        source.extras = members.extras(warnings_, source.id);
        model_.sources.push_back(std::move(source));
    }

    Size readSize(const Json& value, Id owner) {
        if (value.kind != Kind::Object) return {.fixed = numberFrom(value)};
        Members members(value, "a law");
        Size size{.law = expect(members.required("law"), Kind::String).text};
        const Law* law = nullptr;
        try {
            law = &lawNamed(size.law);
        } catch (const InputError& error) {
            refuse(value, error.what());
        }
        for (const std::string& key : law->keys) size.arguments.push_back(numberFrom(members.required(key)));
        if (law->keys.empty()) {
            std::ranges::transform(members.list("values", true), std::back_inserter(size.values), numberFrom);
            std::ranges::transform(members.list("weights", true), std::back_inserter(size.weights), numberFrom);
        }
        size.extras = members.extras(warnings_, owner);
        return size;
    }

    void readRun(const Json& entry) {
        Members members(entry, "the run");
        RunChoice& run = model_.run;
        const auto isText = [](const Json& value) { return value.kind == Kind::String; };
        if (const Json* policy = members.setting("policy", isText)) run.policy = policy->text;
        if (const Json* options = members.setting("options", [&](const Json& value) {
                return value.kind == Kind::Object && std::ranges::all_of(value.children, isText);
            }))
            for (const Json& option : options->children) run.options[option.key] = option.text;
        if (const Json* seed = members.setting("seed", parsed<std::uint64_t>))
            run.seed = parsed<std::uint64_t>(*seed).value_or(1);
        if (const Json* review = members.setting(
                "review", [&](const Json& value) { return isText(value) || value.kind == Kind::Number; }))
            run.review = review->text;
        if (const Json* irregular =
                members.setting("irregular", [](const Json& value) { return value.kind == Kind::Boolean; }))
            run.irregular = irregular->text == "true";
        if (const Json* warmUp = members.setting("warm_up", parsed<std::uint64_t>))
            run.warmUp = parsed<std::uint64_t>(*warmUp).value_or(0);
        run.extras = members.extras(warnings_, 0);
    }

    Model model_;
    bool version2_ = false;
    std::vector<Warning> warnings_;
    std::map<std::string, Id> classIds_;
    /// By id.
    std::vector<int> lines_{1};
};

} // namespace

Loaded readHmatch(std::string_view bytes) {
    return Reader().read(bytes);
}

} // namespace hm
