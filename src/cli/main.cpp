#include <malloc.h>

#include <csignal>

#include "cli/command.h"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit is then a failed write, with a message
#ifdef __GLIBC__
  // Every frame frees and asks for the same large blocks; handing them back each time costs page faults.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
  mallopt(M_TOP_PAD, 8 << 20);
#endif
  return mandelreel::runCommandLine(argc, argv);
}
