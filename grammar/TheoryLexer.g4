// Tokens of theory files: the pure part of WhyML.
lexer grammar TheoryLexer;

ABSTRACT : 'abstract' ;
ABSURD : 'absurd' ;
ANY : 'any' ;
AS : 'as' ;
ASSERT : 'assert' ;
AXIOM : 'axiom' ;
BEGIN : 'begin' ;
BY : 'by' ;
CHECK : 'check' ;
CLONE : 'clone' ;
CONSTANT : 'constant' ;
ELSE : 'else' ;
END : 'end' ;
ENSURES : 'ensures' ;
EXISTS : 'exists' ;
EXPORT : 'export' ;
FALSE : 'false' ;
FORALL : 'forall' ;
FUN : 'fun' ;
FUNCTION : 'function' ;
GHOST : 'ghost' ;
GOAL : 'goal' ;
IF : 'if' ;
IMPORT : 'import' ;
IN : 'in' ;
INDUCTIVE : 'inductive' ;
INVARIANT : 'invariant' ;
LABEL : 'label' ;
LEMMA : 'lemma' ;
LET : 'let' ;
MATCH : 'match' ;
META : 'meta' ;
MODULE : 'module' ;
NOT : 'not' ;
PREDICATE : 'predicate' ;
PRIVATE : 'private' ;
PURE : 'pure' ;
REC : 'rec' ;
REQUIRES : 'requires' ;
RETURNS : 'returns' ;
SCOPE : 'scope' ;
SO : 'so' ;
THEN : 'then' ;
THEORY : 'theory' ;
TRUE : 'true' ;
TYPE : 'type' ;
USE : 'use' ;
VAL : 'val' ;
VARIANT : 'variant' ;
WITH : 'with' ;

// Words of WhyML that start a construct outside the pure part. No parser rule takes them.
IMPURE
  : 'assume' | 'break' | 'coinductive' | 'continue' | 'diverges' | 'epsilon' | 'exception' | 'for' | 'mutable'
  | 'old' | 'partial' | 'raise' | 'raises' | 'reads' | 'return' | 'try' | 'while' | 'writes' | ':='
  ;

UNDERSCORE : '_' ;
LOWER : [a-z_] NameCharacter* ;
UPPER : [A-Z] NameCharacter* ;
TYPE_VARIABLE : '\'' [a-z] NameCharacter* ;
INTEGER : [0-9] [0-9_]* | '0' [xX] [0-9a-fA-F] [0-9a-fA-F_]* | '0' [oO] [0-7] [0-7_]* | '0' [bB] [01] [01_]* ;
REAL : [0-9]+ '.' [0-9]+ ;
STRING : '"' (~["\\\n] | '\\' .)* '"' ;

TIMES_NAME : '(*)' ;
COMMENT : '(*' -> channel(HIDDEN), pushMode(InComment) ;
ATTRIBUTE : '[' [@#] ~[\]\n]* ']' -> skip ;
SPACE : [ \t\r\n\f]+ -> skip ;

LEFT_PAREN : '(' ;
RIGHT_PAREN : ')' ;
LEFT_BRACE : '{' ;
RIGHT_BRACE : '}' ;
LEFT_BRACKET : '[' ;
RIGHT_BRACKET : ']' ;
COMMA : ',' ;
SEMICOLON : ';' ;
COLON : ':' ;
DOT : '.' ;
DOTS : '..' ;
BAR : '|' ;
ARROW : '->' ;
LEFT_ARROW : '<-' ;
IFF : '<->' ;
AND : '/\\' | '&&' ;
OR : '\\/' | '||' ;
EQUAL : '=' ;

// An operator binds as loosely as its loosest character.
TIGHT_PREFIX : [!?] Tightest* ;
OPERATOR4 : Tightest+ ;
OPERATOR3 : (Tightest | Multiplying)+ ;
OPERATOR2 : (Tightest | Multiplying | Adding)+ ;
OPERATOR1 : (Tightest | Multiplying | Adding | Comparing)+ ;

STRAY : . ;

fragment NameCharacter : [a-zA-Z0-9_'] ;
fragment Comparing : [=<>~] ;
fragment Adding : [+\-] ;
fragment Multiplying : [*/\\%] ;
fragment Tightest : [!$&?@^.:|#] ;

mode InComment;

COMMENT_TIMES : '(*)' -> skip ;
COMMENT_OPEN : '(*' -> skip, pushMode(InComment) ;
COMMENT_CLOSE : '*)' -> skip, popMode ;
COMMENT_TEXT : (~[(*]+ | .) -> skip ;
