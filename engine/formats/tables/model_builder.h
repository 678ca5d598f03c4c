#pragma once

#include "engine/model/edits.h"

namespace hm {

/// Adds to a model by name, in logarithmic time, and within the limits. Each method may throw InputError.
class ModelBuilder {
public:
    explicit ModelBuilder(Model& model);

    /// Each adds the part if the model lacks it.
    ItemClass& item(const std::string& name);
    Hyperedge& hyperedge(const std::string& name);
    [[nodiscard]] bool hasHyperedge(const std::string& name) const { return edges_.contains(name); }
    /// The name, or else the name with a number that no hyperedge has.
    std::string freeName(const std::string& wanted);

    /// False if the hyperedge had that class already, in which case the weights are added up.
    bool addArc(const std::string& edge, const std::string& item, const Number& weight);
    void clearArcs(const std::string& edge);

private:
    Model& model_;
    std::map<std::string, int> classes_;
    std::map<std::string, int> edges_;
    /// By hyperedge and class, the arc's place in its hyperedge.
    std::map<std::pair<Id, Id>, int> arcs_;
    std::map<std::string, int> lastNumber_;
};

} // namespace hm
