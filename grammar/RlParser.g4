// The syntax of .rl files. No decision needs more than a few tokens, so parsing takes linear time.
// Unary and relational forms share their rules. The type checker says which may stand where.
parser grammar RlParser;

options { tokenVocab = RlLexer; }

file : unit* EOF;

// Where parsing resumes after an error, to find more.
remainder : (unitHeader | declaration | END)* EOF;

unit : unitHeader declaration* END;

unitHeader
  : INTERFACE title=name EQUAL
  | MODULE title=name (COLON implemented=name)? EQUAL
  | BIMODULE title=name OPEN_PAREN left=name BAR right=name CLOSE_PAREN EQUAL
  ;

// Declarations

declaration
  : IMPORT THEORY name                                                     # TheoryImport
  | IMPORT imported=name (RELATED BY relation=name)?                       # UnitImport
  | CLASS name OPEN_BRACE (field (SEMICOLON field?)*)? CLOSE_BRACE         # ClassDeclaration
  | modifier+ name COLON type                                              # GlobalDeclaration
  | BOUNDARY OPEN_BRACE expressions? CLOSE_BRACE                           # BoundaryDeclaration
  | METH name parameters (COLON resultType)? methodClause* (EQUAL (AUTO SEMICOLON? | block))?
                                                                           # MethodDeclaration
  | (PREDICATE | (PUBLIC | PRIVATE) INVARIANT | COUPLING) name parameters? role? EQUAL expression
                                                                           # PredicateDeclaration
  | INDUCTIVE name parameters EQUAL BAR? inductiveRule (BAR inductiveRule)*  # InductiveDeclaration
  | (LEMMA | AXIOM) name COLON expression                                  # LemmaDeclaration
  | EXTERN external                                                        # ExternDeclaration
  ;

external
  : TYPE title=name (WITH DEFAULT EQUAL initial=name)?
  | CONST title=name COLON type
  | PREDICATE title=name OPEN_PAREN left=types? CLOSE_PAREN
  | BIPREDICATE title=name OPEN_PAREN left=types? BAR right=types? CLOSE_PAREN
  | (LEMMA | AXIOM) title=name
  | title=name OPEN_PAREN left=types? CLOSE_PAREN COLON type
  ;

modifier : PUBLIC | MODSCOPE | GHOST;
field : modifier* name COLON type;
role : OPEN_ROLE (PUBLIC | PRIVATE | COUPLING) CLOSE_BRACKET;
inductiveRule : name COLON expression;

type : name QUESTION? ARRAY*;
types : type (COMMA type)*;
resultType : left=type | OPEN_PAREN left=type (BAR right=type)? CLOSE_PAREN;

variable : GHOST? name COLON type;
variables : variable (COMMA variable)*;
parameters : OPEN_PAREN left=variables? (bar=BAR right=variables?)? CLOSE_PAREN;

methodClause : (REQUIRES | ENSURES | VARIANT) OPEN_BRACE expression CLOSE_BRACE | effectClause;
loopClause : (INVARIANT | VARIANT) OPEN_BRACE expression CLOSE_BRACE | INVARIANT AUTO | effectClause;

effectClause
  : EFFECTS OPEN_BRACE leftEffects=effects (bar=BAR rightEffects=effects)? CLOSE_BRACE
  | (READS | WRITES | READS_WRITES) OPEN_BRACE left=expressions? (bar=BAR right=expressions?)? CLOSE_BRACE
  ;
effects : (effect SEMICOLON?)*;
effect : (RD | WR | RW) expressions;

// Commands and biprograms. A declaration's scope is the rest of its block.

block : statement (SEMICOLON statement?)*;
statement : local* command;
local : VAR (left=localList (bar=BAR right=localList?)? | bar=BAR right=localList) IN;
localList : localGroup (COMMA localGroup)*;
localGroup : GHOST? name (COMMA name)* COLON type (ASSIGN (allocation | letValue))?;

command
  : SKIP_WORD                                                              # SkipCommand
  | name (arguments assignment? | assignment)                              # BasicCommand
  | HAVOC name                                                             # HavocCommand
  | HAVOC_RIGHT name OPEN_BRACE expression CLOSE_BRACE                     # ChoiceCommand
  | (ASSERT | ASSUME)? OPEN_BRACE expression CLOSE_BRACE                   # AssertCommand
  | CONNECT left=name WITH right=name                                      # ConnectCommand
  | (IF guards | (IF_LEFT | IF_RIGHT) expression) THEN then=block alternative* (ELSE otherwise=block)? END
                                                                           # IfCommand
  | IF4 guards THEN_THEN block THEN_ELSE block ELSE_THEN block ELSE_ELSE block END  # If4Command
  | (WHILE guards (END_DOT alignment?)? | (WHILE_LEFT | WHILE_RIGHT) expression) DO loopClause* block DONE
                                                                           # WhileCommand
  | OPEN_PAREN left=block (BAR right=block)? CLOSE_PAREN                   # GroupCommand
  | OPEN_SYNC block CLOSE_SYNC                                             # SyncCommand
  ;

assignment : suffix* (ASSIGN (allocation | value=expression) | (ADD_ASSIGN | SUBTRACT_ASSIGN) value=expression);
allocation : NEW name (OPEN_BRACKET length=expression CLOSE_BRACKET)?;
alternative : ELIF guards THEN block;
guards : left=expression (BAR right=expression)?;
alignment : left=expression BAR right=expression;

// Expressions and formulas are flat here, so that a long chain needs no recursion. The table of precedences is in
// frontend/syntax/expressions.cpp. A binder is a prefix operator that binds more loosely than any other.

expression : operand ((infix | IN) operand)*;
expressions : expression (COMMA expression)*;
letValue : operand (infix operand)*;
operand : prefix* primary suffix*;

infix
  : IMPLIES | IFF | DISJUNCTION | DISJUNCTION_WORD | CONJUNCTION | CONJUNCTION_WORD
  | AGREES | IIN | IN_SIGN | NOTIN | NOTIN_SIGN | SUBSET | SUBSET_SIGN | DISJOINT
  | OR | OR_WORD | AND | AND_WORD | LESS | LESS_EQUAL | GREATER | GREATER_EQUAL | EQUAL | EQUAL_EQUAL | NOT_EQUAL
  | MOD | PLUS | MINUS | TIMES | DIVIDE | UNION | UNION_SIGN | INTER | INTER_SIGN | DIFF
  ;

prefix : TILDE | NOT_SIGN | BOTH | AGREE | NOT | MINUS | name OF | quantifier | let;

quantifier
  : (FORALL | EXISTS) (left=binders (bar=BAR right=binders?)? | bar=BAR right=binders)
    (TRIGGERS expressions (BAR expressions)* CLOSE_BRACKET)? END_DOT
  ;
binders : binder (COMMA binder)*;
binder : name COLON type ((IN | IIN | IN_SIGN) expression)?;

let
  : LET (left=letName (bar=BAR right=letName?)? | bar=BAR right=letName) EQUAL
    (first=letValue (BAR second=letValue?)? | BAR second=letValue) IN
  ;
letName : name (COLON type)?;

primary
  : name arguments?
  | INTEGER | TRUE_WORD | FALSE_WORD | NULL_WORD | EMPTY_SIGN
  | IF expression THEN expression (ELIF expression THEN expression)* ELSE expression END
  | OPEN_PAREN inner=expression? CLOSE_PAREN
  | OPEN_BRACE expressions? CLOSE_BRACE
  | OPEN_BRACKET inner=expression CLOSE_BRACKET
  | (OPEN_LEFT_FORMULA | OPEN_LEFT_VALUE) inner=expression CLOSE_LEFT
  | OPEN_RIGHT inner=expression (CLOSE_RIGHT_FORMULA | CLOSE_RIGHT_VALUE)
  ;

arguments : OPEN_PAREN argumentGroup (BAR argumentGroup)* CLOSE_PAREN;
argumentGroup : expressions?;
suffix : DOT name | BACKQUOTE name | OPEN_BRACKET expression CLOSE_BRACKET;

name
  : NAME | AND_WORD | ARRAY | ASSERT | ASSUME | AUTO | AXIOM | BIMODULE | BIPREDICATE | BOUNDARY | BY | CLASS
  | CONJUNCTION_WORD | CONNECT | CONST | COUPLING | DEFAULT | DIFF | DISJUNCTION_WORD | EFFECTS | ENSURES | EXTERN
  | GHOST | HAVOC | HAVOC_RIGHT | IIN | IMPORT | INDUCTIVE | INTER | INTERFACE | INVARIANT | LEMMA | METH | MOD
  | MODSCOPE | MODULE | NOTIN | OF | OR_WORD | PREDICATE | PRIVATE | PUBLIC | RD | READS | RELATED | REQUIRES | RW
  | SKIP_WORD | SUBSET | THEORY | TYPE | UNION | VAR | VARIANT | WITH | WR | WRITES
  ;
