#include "engine/formats/parsing/headings.h"
#include "engine/formats/parsing/table_columns.h"
#include "engine/formats/tables/list_rows.h"

// Bills of materials: by parent and child, or by level.
namespace hm {
namespace {

constexpr int quantityRole = 2;

struct Assembly {
    struct Part {
        std::string name;
        Number quantity;
        int line = 0;
    };
    std::string name;
    std::vector<Part> parts;
};

/// Whether the list writes what is consumed as a negative number, as planning systems do.
bool consumesByNegatives(ListRows& list, const std::vector<Assembly>& assemblies, const ReadOptions& options) {
    std::vector<int> negative;
    int positive = 0;
    for (const Assembly& assembly : assemblies)
        for (const Assembly::Part& part : assembly.parts) {
            const int sign = sgn(evaluate(part.quantity.text).number);
            if (sign < 0) negative.push_back(part.line);
            positive += sign > 0 ? 1 : 0;
        }
    if (options.flipSigns) return count(negative) >= positive;
    if (positive == 0 && !negative.empty()) {
        list.warn("Every quantity is negative, which was taken to mean consumed.");
        return true;
    }
    for (const int line : negative)
        list.warn(format("Line {}: a negative quantity was taken for a by-product.{}", line,
                         line == negative[0] ? " If negative means consumed, flip the signs." : ""),
                  line == negative[0] ? Code::Signs : Code::Other);
    return false;
}

/// Each assembly is a hyperedge that produces it, except that a top-level product leaves.
Loaded assemble(ListRows& list, const std::vector<Assembly>& assemblies, const ReadOptions& options) {
    const bool byNegatives = consumesByNegatives(list, assemblies, options);
    const bool flippedLater = byNegatives && options.flipSigns;
    std::set<std::string> used;
    for (const Assembly& assembly : assemblies)
        for (const Assembly::Part& part : assembly.parts) used.insert(part.name);
    std::set<std::string> names = used;
    for (const Assembly& assembly : assemblies) names.insert(assembly.name);
    warnOfNamesAlike({names.begin(), names.end()}, list.loaded.warnings);
    Strings products;
    for (const auto& [name, parts] : assemblies) {
        if (parts.empty()) continue;
        const std::string edge = list.builder.freeName("make " + name);
        for (const auto& [part, quantity, line] : parts) {
            if (part == name) refuseLine(line, format("{} is a part of itself", inQuotes(name)));
            list.addArc(line, edge, part, byNegatives && !flippedLater ? negated(quantity) : quantity);
        }
        if (used.contains(name))
            list.addArc(parts[0].line, edge, name, {flippedLater ? "1" : "-1"});
        else
            products.push_back(name);
    }
    if (list.loaded.model.hyperedges.empty()) throw InputError("no row has both a parent and a part");
    if (products.empty())
        list.warn("Every assembly is a part of another, so nothing leaves. Are the two columns the right way round?");
    list.loaded.reading += "Quantities are for one of the parent." +
                           (products.empty() ? "" : format(" These leave when made: {}.", listed(products)));
    return std::move(list.loaded);
}

class ParentsAndChildren {
public:
    ParentsAndChildren(const Sheet& sheet, const TablePlan& plan, const ReadOptions& options)
        : list_(sheet, plan, options), plan_(plan), options_(options) {
        for (const Sheet::Row& row : list_.rows)
            if (list_.has(Key) && !list_.blank(row, Key)) nameOfKey_[list_.name(row, Key)] = list_.name(row, Child);
        for (const Sheet::Row& row : list_.rows) parents_.push_back(parentNamedIn(row));
        settleRowsWithNoParent();
    }

    Loaded read() {
        std::vector<Assembly> assemblies;
        std::map<std::string, int> places;
        std::map<std::string, Rational> made;
        for (int r = 0; r < count(list_.rows); ++r) {
            const Sheet::Row& row = list_.rows[r];
            if (parents_[r].empty()) continue;
            const auto [place, added] = places.emplace(parents_[r], count(assemblies));
            if (added) assemblies.push_back({parents_[r], {}});
            Rational& batch = made.emplace(parents_[r], 1).first->second;
            if (!list_.text(row, Makes).empty()) batch = quantityMade(row, Makes, parents_[r], batch);
            if (meansNothing(list_.text(row, Child))) continue;
            if (list_.blank(row, Child) && fillsDown_ && !list_.blank(row, Parent)) { // it only heads its parts
                if (!list_.text(row, quantityRole).empty() && list_.amount(row, quantityRole).second != 1)
                    list_.warn(format(
                        "Line {}: the quantity of {} itself was left out. Those of its parts must be for one of it.",
                        row[0].line, parents_[r]));
                continue;
            }
            const auto [quantity, value] = list_.amount(row, quantityRole);
            for (const auto& [name, amount] :
                 list_.members(row, Child, batch == 1 ? quantity : Number::of(value / batch)))
                assemblies[place->second].parts.push_back({name, amount, row[0].line});
        }
        warnOfAlternatives();
        return assemble(list_, assemblies, options_);
    }

private:
    enum Role : char { Parent, Child, Makes = 3, Key };

    [[nodiscard]] std::string parentNamedIn(const Sheet::Row& row) const {
        if (list_.blank(row, Parent) || meansNothing(list_.text(row, Parent))) return {};
        std::string name = list_.name(row, Parent);
        if (!list_.has(Key)) return name;
        if (nameOfKey_.contains(name)) return nameOfKey_.at(name);
        if (name != "0") list_.refuse(row, Parent, format("no row has the id {}", inQuotes(name)));
        return {};
    }

    /// An empty parent can mean "as above", or that the row names a product. It is the second if every product is named
    /// so, or if the parent is written out on other rows where it is the same as above.
    void settleRowsWithNoParent() {
        const std::set<std::string> parents(parents_.begin(), parents_.end());
        const auto childAt = [&](int r) {
            return list_.blank(list_.rows[r], Child) ? "" : list_.name(list_.rows[r], Child);
        };
        for (const std::string top :
             {"0", "root", "ROOT", "Root"}) { // some systems put the products under one of these
            bool onlyAssemblies = true;
            for (int r = 0; r < count(parents_); ++r)
                onlyAssemblies =
                    onlyAssemblies && childAt(r) != top && (parents_[r] != top || parents.contains(childAt(r)));
            if (onlyAssemblies && !list_.has(Key)) std::ranges::replace(parents_, top, std::string());
        }
        std::set<std::string> products(parents_.begin(), parents_.end());
        products.erase("");
        std::set<std::string> named;
        bool repeats = false;
        for (int r = 0; r < count(parents_); ++r) {
            if (parents_[r].empty())
                named.insert(childAt(r));
            else
                products.erase(childAt(r));
            repeats = repeats || (r > 0 && !parents_[r].empty() && parents_[r] == parents_[r - 1]);
        }
        const bool allNamed = std::ranges::includes(named, products);
        fillsDown_ = !parents_[0].empty() && !repeats && !allNamed && !list_.has(Key);
        for (int r = 0; r < count(parents_); ++r) {
            if (!parents_[r].empty()) continue;
            const Sheet::Row& row = list_.rows[r];
            const bool blank = list_.blank(row, Parent);
            if (blank && fillsDown_) {
                parents_[r] = parents_[r - 1];
                list_.loaded.reading = "A row with no parent has the one above. ";
            } else if (parents.contains(childAt(r))) {
                if (blank && !allNamed)
                    list_.warn(format("Line {} has no parent, and was taken to name a product.", row[0].line));
            } else if (!blank || (allNamed && !products.empty())) {
                list_.warn(
                    format("Line {}: {} has no parent and no parts, and was left out.", row[0].line, childAt(r)));
            } else {
                list_.refuse(row, Parent, "the parent is missing");
            }
        }
    }

    Rational quantityMade(const Sheet::Row& row, int role, const std::string& parent, const Rational& before) {
        const auto [number, value] = list_.amount(row, role);
        if (value <= 0) list_.refuse(row, role, "the quantity that is made must be more than 0");
        if (value != before && value != 1)
            list_.warn(
                format("Line {}: the parts were taken to make {} of {}, as {} says, and were divided by that. If they "
                       "make one, choose none for that column.",
                       row[0].line, number.text, parent, inQuotes(list_.heading(role))),
                Code::Column, "makes");
        return value;
    }

    /// Two recipes for one product would be read as one that needs the parts of both.
    void warnOfAlternatives() {
        for (const int k : plan_.unusedColumns()) {
            if (!mentions(plan_.headings[k],
                          "alternative,alternate,alt,version,variant,recipe,bom id,bom no,bom number,process"))
                continue;
            std::map<std::string, std::string_view> first;
            for (int r = 0; r < count(parents_); ++r) {
                const std::string_view value = list_.sheet.text(list_.rows[r], k);
                if (value.empty() || parents_[r].empty() || first.emplace(parents_[r], value).first->second == value)
                    continue;
                list_.warn(
                    format("The rows of {} differ under {}, but were taken for one recipe. If they are alternatives, "
                           "keep only one in the file.",
                           parents_[r], inQuotes(plan_.headings[k])));
                break;
            }
        }
    }

    ListRows list_;
    const TablePlan& plan_;
    const ReadOptions& options_;
    std::map<std::string, std::string> nameOfKey_;
    /// By row; empty if it only names a product.
    Strings parents_;
    bool fillsDown_ = false;
};

class Levels {
public:
    Levels(const Sheet& sheet, const TablePlan& plan, const ReadOptions& options)
        : list_(sheet, plan, options), plan_(plan), options_(options) {
        const bool indented = plan.columns[Level] == plan.columns[Part];
        levels_ = indented ? levelsByIndent() : levelsAsWritten();
        // A prefix such as ".." draws the tree if every row below the top has one.
        bool drawn = true;
        for (int r = 0; r < count(levels_); ++r) {
            names_.push_back(list_.name(list_.rows[r], Part));
            drawn = drawn && (levels_[r] == levels_[0] || treePrefixOf(names_[r]) > 0);
        }
        for (int r = 0; r < count(levels_); ++r)
            if (drawn && (indented || levels_[r] > levels_[0])) names_[r].erase(0, treePrefixOf(names_[r]));
        if (indented) startAtProducts();
    }

    Loaded read() {
        std::vector<Assembly> listings{{"product", {}}};
        std::vector<int> open{0};                               // the listing of the last part at each depth
        std::map<std::pair<int, std::string>, int> lastListing; // by depth and name
        // Beside the product's own row, a column such as "Product" only describes it.
        const bool topHasParents =
            list_.has(Parent) && (mentions(list_.heading(Parent), "parent") ||
                                  (levels_[0] > 0 && std::ranges::count(levels_, levels_[0]) > 1));
        for (int r = 0; r < count(levels_); ++r) {
            const Sheet::Row& row = list_.rows[r];
            const int depth = levels_[r] - levels_[0];
            const bool hasParent = !list_.blank(row, Parent) && !meansNothing(list_.text(row, Parent));
            const std::string parent = hasParent ? list_.name(row, Parent) : "";
            if (depth == 0 && hasParent && topHasParents && parent != names_[r] && parent != "0" &&
                lastListing.emplace(std::pair(-1, parent), count(listings)).second)
                listings.push_back({parent, {}});
            // A database may list all of one level before the next, and then only the parent's name tells.
            const auto named = lastListing.find({depth - 1, parent});
            if (depth < 0 || (named == lastListing.end() && depth >= count(open)))
                list_.refuse(row, Level, "this level does not follow from the one above: a part has no parent");
            open.resize(depth + 1);
            const bool unnumbered = depth == 0 && list_.text(row, quantityRole).empty();
            listings[named == lastListing.end() ? open.back() : named->second].parts.push_back(
                {names_[r], unnumbered ? Number{"1"} : list_.amount(row, quantityRole).first, row[0].line});
            open.push_back(lastListing[{depth, names_[r]}] = count(listings));
            listings.push_back({names_[r], {}});
        }
        const bool flat = !list_.has(Level);
        const bool topIsMissing = flat || (levels_[0] > 0 && listings[0].parts.size() > 1);
        if (flat)
            list_.warn("The rows were taken for the parts of one product. If a column gives their parent, choose it.",
                       Code::Column, "parent");
        else if (topIsMissing)
            list_.warn("No row has level 0, so the rows of the first level were taken for the parts of one product.");
        else
            checkProducts(std::exchange(listings[0].parts, {}), listings);
        return assemble(list_, eachOnce(listings), options_);
    }

private:
    enum Role : char { Part, Level, Parent = 3 };

    [[nodiscard]] std::vector<int> levelsAsWritten() const {
        const bool outline = std::ranges::any_of(
            list_.rows, [&](const Sheet::Row& row) { return outlinePlace(list_.text(row, Level)).size() > 1; });
        std::vector<int> levels;
        for (const Sheet::Row& row : list_.rows) {
            const std::string_view text = list_.text(row, Level);
            const Strings place = outlinePlace(text);
            const auto level = outline ? std::optional(place == Strings{"0"} ? 0 : count(place)) : levelIn(text);
            if (list_.has(Level) && (!level || (outline && place.empty())))
                list_.refuse(row, Level, format("{} is not a level, such as 0, 1 or 2", inQuotes(text)));
            levels.push_back(level.value_or(1));
        }
        return levels;
    }

    [[nodiscard]] std::vector<int> levelsByIndent() const {
        std::vector<int> levels;
        std::vector<int> indents; // of the rows that are open
        for (const Sheet::Row& row : list_.rows) {
            const Sheet::Cell* cell = Sheet::find(row, plan_.columns[Part]);
            const int indent = cell ? indentOf(list_.sheet, *cell) : 0;
            if (!indents.empty() && indent < indents.back() && std::ranges::count(indents, indent) == 0)
                list_.refuse(row, Part, "its indentation lines up with no row above");
            while (!indents.empty() && indents.back() >= indent) indents.pop_back();
            indents.push_back(indent);
            levels.push_back(count(indents));
        }
        return levels;
    }

    /// Rows that are not indented are products if each is made of something, and is wanted once. Else they are parts.
    void startAtProducts() {
        for (int r = 0; r < count(levels_); ++r) {
            const bool once = list_.text(list_.rows[r], quantityRole).empty() ||
                              list_.amount(list_.rows[r], quantityRole).second == 1;
            if (levels_[r] == 1 && (!once || r + 1 == count(levels_) || levels_[r + 1] == 1)) return;
        }
        for (int& level : levels_) --level;
        if (std::ranges::count(levels_, 0) > 1)
            list_.warn("Each row that is not indented was taken for a product of its own.");
    }

    void checkProducts(const std::vector<Assembly::Part>& products, const std::vector<Assembly>& listings) {
        std::set<std::string> made;
        for (const Assembly& listing : listings)
            if (!listing.parts.empty()) made.insert(listing.name);
        if (made.empty()) throw InputError("every row has the same level, so nothing is made of anything");
        for (const auto& [name, quantity, line] : products)
            if (!made.contains(name))
                list_.warn(format("Line {}: {} has no parent and no parts, and was left out.", line, name));
            else if (const Rational value = evaluate(quantity.text).number; value != 1 && value != 0)
                list_.warn(
                    format("Line {}: the quantity of {} itself was left out. Those of its parts must be for one of it.",
                           line, name));
    }

    /// An assembly is listed in full wherever it is used, and must be counted once.
    static std::vector<Assembly> eachOnce(const std::vector<Assembly>& listings) {
        std::vector<Assembly> assemblies;
        std::map<std::string, int> places;
        const auto contents = [](const Assembly& assembly) {
            std::multiset<std::pair<std::string, Rational>> parts;
            for (const Assembly::Part& part : assembly.parts)
                parts.emplace(part.name, evaluate(part.quantity.text).number);
            return parts;
        };
        for (const Assembly& listing : listings) {
            if (listing.parts.empty()) continue;
            const auto [place, added] = places.emplace(listing.name, count(assemblies));
            if (added)
                assemblies.push_back(listing);
            else if (const Assembly& first = assemblies[place->second];
                     first.parts.size() != listing.parts.size() || contents(first) != contents(listing))
                refuseLine(listing.parts[0].line,
                           format("{} has other parts here than on line {}. Are the quantities totals, and "
                                  "not for one of the parent?",
                                  inQuotes(listing.name), first.parts[0].line));
        }
        return assemblies;
    }

    ListRows list_;
    const TablePlan& plan_;
    const ReadOptions& options_;
    /// By row.
    std::vector<int> levels_;
    Strings names_;
};

} // namespace

Loaded readParentsAndChildren(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    return ParentsAndChildren(sheet, plan, options).read();
}

Loaded readLevels(Sheet& sheet, const TablePlan& plan, const ReadOptions& options) {
    return Levels(sheet, plan, options).read();
}

} // namespace hm
