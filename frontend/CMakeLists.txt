whyrel_library(whyrel_frontend whyrel_vcgen ALONE lowering/modules.cpp)
whyrel_grammar(whyrel_rl_grammar Rl)
target_link_libraries(whyrel_frontend PRIVATE whyrel_rl_grammar)
include(theory/theory.cmake OPTIONAL)
