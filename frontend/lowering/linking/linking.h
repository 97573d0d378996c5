#pragma once

#include <map>
#include <vector>

#include "frontend/lowering/hiding/reliance.h"
#include "frontend/lowering/linking/links.h"
#include "frontend/lowering/procedures/methods.h"

namespace whyrel::frontend::lowering {

// The goals and provisos under which the client behaves alike with the left modules of all its links and with the
// right ones. docs/hiding.md has the argument.
void check_linking(Context& context, const Reliance& reliance, const Client& client);

// The provisos about what enters and leaves a boundary, which specs seldom say and bodies show.
std::map<Member, Epilogue> linking_epilogues(Context& context, const std::vector<Client>& clients);

}  // namespace whyrel::frontend::lowering
