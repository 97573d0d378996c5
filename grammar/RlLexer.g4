// The tokens of .rl files. Synonyms share a token, unless one is a word that may also be a name.
lexer grammar RlLexer;

// frontend/syntax/headers.cpp gives these types to the dot that ends a header and to the bracket that opens triggers,
// and branches.cpp to the names `elif`, `IfL` and `IfR` where a `then` follows.
tokens { END_DOT, TRIGGERS, ELIF, IF_LEFT, IF_RIGHT }

// Reserved words.
AGREE : 'Agree';
BOTH : 'Both';
DO : 'do';
DONE : 'done';
ELSE : 'else';
ELSE_ELSE : 'elseElse';
ELSE_THEN : 'elseThen';
END : 'end';
EXISTS : 'exists' | '\u2203';
FALSE_WORD : 'false';
FORALL : 'forall' | '\u2200';
IF : 'if' | 'If';
IF4 : 'If4';
IN : 'in';
LET : 'let';
NEW : 'new';
NOT : 'not';
NULL_WORD : 'null';
THEN : 'then';
THEN_ELSE : 'thenElse';
THEN_THEN : 'thenThen';
TILDE : '~' | 'NOT';
TRUE_WORD : 'true';
WHILE : 'while' | 'While';
WHILE_LEFT : 'WhileL';
WHILE_RIGHT : 'WhileR';

// Words that may also be names. They stand together, from AND_WORD to NAME.
AND_WORD : 'and';
ARRAY : 'array';
ASSERT : 'assert' | 'Assert';
ASSUME : 'assume' | 'Assume';
AXIOM : 'axiom';
BIMODULE : 'bimodule';
BIPREDICATE : 'bipredicate';
BOUNDARY : 'boundary';
BY : 'by';
CLASS : 'class';
CONJUNCTION_WORD : 'AND';
CONNECT : 'Connect' | 'connect' | 'Link';
CONST : 'const';
COUPLING : 'coupling';
DEFAULT : 'default';
DIFF : 'diff';
DISJUNCTION_WORD : 'OR';
EFFECTS : 'effects';
ENSURES : 'ensures';
EXTERN : 'extern';
GHOST : 'ghost';
HAVOC : 'havoc';
HAVOC_RIGHT : 'HavocR';
IIN : 'iin';
IMPORT : 'import';
INDUCTIVE : 'inductive';
INTER : 'inter';
INTERFACE : 'interface';
INVARIANT : 'invariant';
LEMMA : 'lemma';
METH : 'meth';
MOD : 'mod';
MODSCOPE : 'modscope';
MODULE : 'module';
NOTIN : 'notin';
OF : 'of';
OR_WORD : 'or';
PREDICATE : 'predicate';
PRIVATE : 'private';
PUBLIC : 'public';
RD : 'rd';
READS : 'reads';
RELATED : 'related';
REQUIRES : 'requires';
RW : 'rw';
SKIP_WORD : 'skip';
SUBSET : 'subset';
THEORY : 'theory';
TYPE : 'type';
UNION : 'union';
VAR : 'var' | 'Var';
VARIANT : 'variant';
WITH : 'with';
WR : 'wr';
WRITES : 'writes';
NAME : [a-zA-Z] [a-zA-Z0-9_']*;

READS_WRITES : 'reads/writes';
INTEGER : [0-9]+;

IMPLIES : '->' | '\u21D2';
IFF : '<->' | '\u21D4';
DISJUNCTION : '\\/' | '\u2228';
CONJUNCTION : '/\\' | '\u2227';
NOT_SIGN : '\u00AC';
AGREES : '=:=';
IN_SIGN : '\u2208';
NOTIN_SIGN : '\u2209';
SUBSET_SIGN : '<<' | '\u2286';
DISJOINT : '#';
OR : '||';
AND : '&&';
LESS : '<';
LESS_EQUAL : '<=' | '\u2264';
GREATER : '>';
GREATER_EQUAL : '>=' | '\u2265';
EQUAL : '=';
EQUAL_EQUAL : '==';
NOT_EQUAL : '<>' | '!=' | '\u2260';
PLUS : '+';
MINUS : '-';
TIMES : '*';
DIVIDE : '/';
UNION_SIGN : '**' | '\u222A';
INTER_SIGN : '^^' | '\u2229';
EMPTY_SIGN : '\u2205';
BACKQUOTE : '`';
ASSIGN : ':=';
ADD_ASSIGN : '+=';
SUBTRACT_ASSIGN : '-=';
COLON : ':';
SEMICOLON : ';';
COMMA : ',';
DOT : '.';
BAR : '|';
QUESTION : '?';

OPEN_PAREN : '(';
CLOSE_PAREN : ')';
OPEN_BRACE : '{';
CLOSE_BRACE : '}';
OPEN_BRACKET : '[';
CLOSE_BRACKET : ']';
OPEN_ROLE : '[%';
OPEN_SYNC : '|_' | '\u230A';
CLOSE_SYNC : '_|' | '\u230B';
OPEN_LEFT_FORMULA : '<|' | '*<|';
OPEN_LEFT_VALUE : '[<';
CLOSE_LEFT : '<]' | '*<]';
OPEN_RIGHT : '[>';
CLOSE_RIGHT_FORMULA : '|>';
CLOSE_RIGHT_VALUE : '>]';

SPACE : [ \t\r\n\f]+ -> skip;
LINE_COMMENT : '//' ~[\r\n]* -> skip;
OPEN_COMMENT : '/*' -> pushMode(COMMENT);
// No rule accepts this token. Spellings from other languages are kept whole, so that the message can name ours.
UNKNOWN : '=>' | '==>' | '<=>' | '<==>' | '::' | '*/' | .;

mode COMMENT;
NESTED_COMMENT : '/*' -> pushMode(COMMENT), skip;
CLOSE_COMMENT : '*/' -> popMode, skip;
COMMENT_TEXT : (~[*/]+ | .) -> skip;
