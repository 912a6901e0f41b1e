#include "cli/interruption.h"

#include <unistd.h>

#include <csignal>
#include <cstring>

namespace mandelreel {
namespace {

constexpr unsigned kGraceSeconds = 3;

constinit Cancel cancel;
constinit std::atomic<const char*> farewell = "interrupted";

void requestStop(int /*signal*/) {
  if (!cancel.requested()) alarm(kGraceSeconds);
  cancel.request();
}

void stopNow(int /*signal*/) {
  for (const char* text : {"\n", farewell.load(), "\n"}) {
    if (write(STDERR_FILENO, text, std::strlen(text)) < 0) break;
  }
  _exit(kInterruptedStatus);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action = {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

const Cancel& cancelOnSignals() {
  handle(SIGALRM, stopNow);
  handle(SIGINT, requestStop);
  handle(SIGTERM, requestStop);
  return cancel;
}

const char* interruptionMessage() { return farewell; }
void setInterruptionMessage(const char* message) { farewell = message; }

}  // namespace mandelreel
