#pragma once

#include "engine/model/model.h"

// Versions of one model, kept in one file. They share its title, its notes and how it is run. Each of these may throw
// InputError.
namespace hm {

/// The name of the one that is drawn; empty if there are no scenarios.
std::string drawnScenario(const Model& model);
/// That scenario, as a model of its own.
Model scenarioModel(const Model& model, std::string_view name);

/// Keeps the model as it is now, and goes on in a new scenario. The first two are called "before" and "after".
void pinScenario(Model& model);
void drawScenario(Model& model, std::string_view name);
void makeBaseline(Model& model, std::string_view name);
void renameScenario(Model& model, std::string_view name, const std::string& newName);
/// If it is the one that is drawn, the baseline or the next takes its place.
void removeScenario(Model& model, const std::string& name);

} // namespace hm
