find_program(ANTLR_TOOL antlr4 REQUIRED)
find_library(ANTLR_RUNTIME antlr4-runtime REQUIRED)
find_path(ANTLR_INCLUDE antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)

# Generates grammar/<name>Lexer.g4 and grammar/<name>Parser.g4 into the library `target`, in namespace whyrel_grammar.
function(whyrel_grammar target name)
  set(out "${PROJECT_BINARY_DIR}/generated/${name}")
  set(lexer "${name}Lexer.g4")
  set(parser "${name}Parser.g4")
  set(flags -Dlanguage=Cpp -encoding UTF-8 -no-listener -no-visitor -Werror -package whyrel_grammar -o "${out}")
  add_custom_command(
    OUTPUT "${out}/${name}Lexer.cpp" "${out}/${name}Lexer.h" "${out}/${name}Parser.cpp" "${out}/${name}Parser.h"
    COMMAND "${ANTLR_TOOL}" ${flags} "${lexer}"
    COMMAND "${ANTLR_TOOL}" ${flags} -lib "${out}" "${parser}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/grammar"
    DEPENDS "${PROJECT_SOURCE_DIR}/grammar/${lexer}" "${PROJECT_SOURCE_DIR}/grammar/${parser}"
    VERBATIM)
  add_library(${target} STATIC "${out}/${name}Lexer.cpp" "${out}/${name}Parser.cpp")
  target_include_directories(${target} SYSTEM PUBLIC "${out}" "${ANTLR_INCLUDE}")
  # The 4.7 tool writes u8"" literals where the runtime expects plain strings.
  target_compile_options(${target} PRIVATE -fno-char8_t -w)
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  target_link_libraries(${target} PUBLIC "${ANTLR_RUNTIME}")
endfunction()
