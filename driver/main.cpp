#include "driver/cli/commands.h"

int main(int count, char** words) { return static_cast<int>(whyrel::driver::execute({words, words + count})); }
