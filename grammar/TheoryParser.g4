// Theory files: the pure part of WhyML.
// A term is parsed as a flat run of prefixes, operands and infix operators, which frontend/theory/syntax/precedence.cpp
// then groups. So every decision needs only a few tokens, and a long formula needs no deep recursion.
parser grammar TheoryParser;

options { tokenVocab = TheoryLexer; }

// Each theory of a file is parsed on its own, up to the first token after it.
entry : theory (MODULE | THEORY | EOF) ;

theory : (MODULE | THEORY) UPPER declaration* END ;

declaration
  : USE (IMPORT | EXPORT)? used (COMMA used)*                                   # useDeclaration
  | CLONE (IMPORT | EXPORT)? used (WITH substitution (COMMA substitution)*)?    # cloneDeclaration
  | IMPORT qualified                                                            # importDeclaration
  | SCOPE IMPORT? UPPER declaration* END                                        # scopeDeclaration
  | TYPE typeDefinition (WITH typeDefinition)*                                  # typeDeclaration
  | (CONSTANT | FUNCTION | PREDICATE) definition (WITH definition)*             # logicDeclaration
  | LET REC? programDefinition (WITH programDefinition)*                        # letDeclaration
  | VAL programDefinition                                                       # valDeclaration
  | INDUCTIVE inductiveDefinition (WITH inductiveDefinition)*                   # inductiveDeclaration
  | (AXIOM | LEMMA | GOAL) word COLON sequence                                  # statementDeclaration
  | META (LOWER | STRING) metaArgument (COMMA metaArgument)*                    # metaDeclaration
  ;

used : word (DOT word)* (AS UPPER)? ;

substitution
  : TYPE typeName TYPE_VARIABLE* (EQUAL type)?
  | (CONSTANT | FUNCTION | PREDICATE | VAL) qualified (EQUAL qualified)?
  | (AXIOM | LEMMA | GOAL) (qualified | DOT)
  ;

metaArgument : (CONSTANT | FUNCTION | PREDICATE | AXIOM | LEMMA | GOAL | VAL) qualified | TYPE type | STRING | INTEGER ;

typeDefinition : LOWER TYPE_VARIABLE* (EQUAL (BAR? constructor (BAR constructor)* | recordType | type))? ;
constructor : UPPER parameter* ;
recordType
  : (ABSTRACT | PRIVATE)? LEFT_BRACE (fieldType (SEMICOLON fieldType)* SEMICOLON?)? RIGHT_BRACE
    (INVARIANT word? braced)* (BY LEFT_BRACE fieldValues RIGHT_BRACE)?
  ;
fieldType : GHOST? LOWER COLON type ;

programDefinition : GHOST? (CONSTANT | FUNCTION | PREDICATE | LEMMA)? definition ;
definition : valueName parameter* (COLON resultType)? clause* (EQUAL clause* sequence lateClause*)? ;
resultType : LEFT_PAREN namedResult (COMMA namedResult)* RIGHT_PAREN | GHOST? type ;
namedResult : GHOST? binderName COLON type ;
lateClause : clause ;
clause
  : (REQUIRES | ENSURES) word? braced
  | RETURNS LEFT_BRACE arms RIGHT_BRACE
  | VARIANT LEFT_BRACE terms RIGHT_BRACE
  ;

inductiveDefinition : valueName parameter* EQUAL BAR? inductiveRule (BAR inductiveRule)* ;
inductiveRule : word COLON sequence ;

// A bare name is a parameter's name or its type, as the declaration's form decides.
parameter : LEFT_PAREN GHOST? binderName+ COLON type RIGHT_PAREN | UNDERSCORE | typeAtom ;
binderName : LOWER | UNDERSCORE ;
binders : binderName+ (COLON type)? ;

type : typeApplication (ARROW typeApplication)* ;
typeApplication : typeName typeAtom+ | typeAtom ;
typeAtom : typeName | TYPE_VARIABLE | LEFT_PAREN (type (COMMA GHOST? type)*)? RIGHT_PAREN ;
typeName : (UPPER DOT)* LOWER ;

word : LOWER | UPPER ;
valueName : LOWER | operatorName ;
qualified : (UPPER DOT)* (UPPER | valueName) ;
operatorName
  : TIMES_NAME
  | LEFT_PAREN (OPERATOR1 | OPERATOR2 | OPERATOR3 | OPERATOR4 | TIGHT_PREFIX) UNDERSCORE? RIGHT_PAREN
  | LEFT_PAREN EQUAL RIGHT_PAREN
  | LEFT_PAREN LEFT_BRACKET (LEFT_ARROW | DOTS UNDERSCORE? | UNDERSCORE DOTS)? RIGHT_BRACKET RIGHT_PAREN
  ;

braced : LEFT_BRACE sequence RIGHT_BRACE ;
block : sequence SEMICOLON? ;
sequence : term (separator term)* (COLON type)? ;
separator : SEMICOLON | COMMA ;
terms : term (COMMA term)* ;
term : operand (infix operand)* ;
infix : ELSE | ARROW | IFF | BY | SO | OR | AND | EQUAL | OPERATOR1 | OPERATOR2 | OPERATOR3 | OPERATOR4 ;
operand : prefix* (argument+ | ANY typeApplication) ;

prefix
  : (NOT | OPERATOR2 | OPERATOR3 | OPERATOR4)                                   # operatorPrefix
  | (FORALL | EXISTS) binders (COMMA binders)* triggers? DOT                    # quantifierPrefix
  | IF sequence THEN                                                            # ifPrefix
  | LET GHOST? (FUNCTION | PREDICATE)? LOWER parameter+ (COLON type)? EQUAL sequence IN  # localFunctionPrefix
  | LET GHOST? pattern (COLON type)? EQUAL sequence IN                          # letPrefix
  | FUN parameter+ ARROW                                                        # funPrefix
  | (GHOST | LABEL UPPER IN)                                                    # idlePrefix
  ;
triggers : LEFT_BRACKET terms (BAR terms)* RIGHT_BRACKET ;

argument : TIGHT_PREFIX? atom suffix* ;
suffix : DOT qualified | LEFT_BRACKET (term (LEFT_ARROW term | DOTS term?)? | DOTS term) RIGHT_BRACKET ;

atom
  : qualified                                                                   # nameAtom
  | (INTEGER | TRUE | FALSE | ABSURD)                                           # literalAtom
  | (LEFT_PAREN block? RIGHT_PAREN | BEGIN block? END)                          # groupAtom
  | LEFT_BRACE (argument WITH)? fieldValues RIGHT_BRACE                         # recordAtom
  | MATCH sequence WITH arms END                                                # matchAtom
  | (ASSERT | CHECK | PURE) word? braced                                        # bracedAtom
  ;
fieldValues : fieldValue (SEMICOLON fieldValue)* SEMICOLON? ;
fieldValue : qualified (EQUAL term)? ;
arms : BAR? arm (BAR arm)* ;
arm : pattern ARROW block ;

pattern : tuplePattern (BAR tuplePattern)* ;
tuplePattern : namedPattern (COMMA namedPattern)* ;
namedPattern : (constructorName patternAtom+ | patternAtom) (AS LOWER)? ;
constructorName : (UPPER DOT)* UPPER ;
patternAtom
  : binderName
  | constructorName
  | TRUE
  | FALSE
  | LEFT_PAREN (pattern (COLON type)?)? RIGHT_PAREN
  | LEFT_BRACE fieldPattern (SEMICOLON fieldPattern)* SEMICOLON? RIGHT_BRACE
  ;
fieldPattern : qualified (EQUAL pattern)? ;
