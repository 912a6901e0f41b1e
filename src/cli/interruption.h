#pragma once

#include "core/cancel.h"

namespace mandelreel {

constexpr int kInterruptedStatus = 130;

/// From the first call on, Ctrl-C and SIGTERM request this instead of ending the process. If the work has not
/// stopped a few seconds later, the process ends all the same.
const Cancel& cancelOnSignals();

/// What is printed after an interruption.
const char* interruptionMessage();
/// `message` must last until the process ends.
void setInterruptionMessage(const char* message);

}  // namespace mandelreel
