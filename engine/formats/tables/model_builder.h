#pragma once

#include "engine/model/edits.h"

namespace hm {

/// Adds to a model by name, in logarithmic time, and within the limits. Each method may throw InputError.
class ModelBuilder {
public:
    /// What a class already was to a hyperedge, when it was named for it.
    enum class Mention : char { First, OnTheSameSide, OnTheOtherSide };

    /// Weights may use the parameters.
    explicit ModelBuilder(Model& model, Scope parameters = {});

    /// Each adds the part if the model lacks it.
    ItemClass& item(const std::string& name);
    Hyperedge& hyperedge(const std::string& name);
    [[nodiscard]] bool hasHyperedge(const std::string& name) const { return edges_.contains(name); }
    /// The name, or else the name with a number that no hyperedge has.
    std::string freeName(const std::string& wanted);

    /// The weights of one class are added up. What it both takes and makes of a class, a hyperedge holds.
    Mention addArc(const std::string& edge, const std::string& item, const Number& weight);
    /// Removes its weights, what it holds, its duration and its outcomes.
    void clear(const std::string& edge);

private:
    void removeArc(Hyperedge& edge, Id item);

    Model& model_;
    Scope parameters_;
    std::map<std::string, int> classes_;
    std::map<std::string, int> edges_;
    /// By hyperedge and class, the arc's place in its hyperedge.
    std::map<std::pair<Id, Id>, int> arcs_;
    std::map<std::string, int> lastNumber_;
};

} // namespace hm
