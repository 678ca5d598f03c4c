#pragma once

#include "engine/base/error.h"
#include "engine/base/text.h"

#include <chrono>
#include <functional>
#include <optional>

// A library that may trap, hang or fill the memory runs in a helper program, so that it takes nothing with it.
// A question and its answer are each a text that ends in a zero byte.
namespace hm {

/// The path of hypermatch-helper. It is where HYPERMATCH_HELPER says, or else beside the file that holds this code.
/// Linux also has it in ../libexec/hypermatch from there. Throws std::runtime_error if it is missing, since answers
/// would silently differ.
const std::string& helperProgram();

/// Starts the command and puts the question to it. Nothing if it dies or runs out of time. Throws Cancelled.
std::optional<std::string> askProgram(const Strings& command, const std::string& question,
                                      std::chrono::milliseconds time, const Stop& stop);

/// The helper's side: answers one question within a limit on memory. It gives no answer if `answerTo` throws, and ends
/// at once if the program that asked has gone.
[[noreturn]] void answerQuestion(const std::function<std::string(const std::string&)>& answerTo);

} // namespace hm
