" WhyRel programs.
if exists('b:current_syntax') | finish | endif
let b:current_syntax = 'whyrel'

syntax iskeyword a-z,A-Z,48-57,_,'
syntax keyword whyrelStatement if If IfL IfR If4 then elif else thenThen thenElse elseThen elseElse end
syntax keyword whyrelStatement while While WhileL WhileR do done skip havoc HavocR new var Var auto
syntax keyword whyrelStatement assert Assert assume Assume Connect connect Link with
syntax keyword whyrelStructure interface module bimodule class meth predicate bipredicate inductive coupling lemma axiom
syntax keyword whyrelStructure import theory related by extern type const default public private modscope ghost
syntax keyword whyrelSpec requires ensures invariant variant effects reads writes rd wr rw boundary
syntax keyword whyrelOperator Agree Both forall exists let in iin notin subset union inter diff of mod
syntax keyword whyrelOperator not NOT and AND or OR old fresh
syntax keyword whyrelType int bool unit rgn array
syntax keyword whyrelConstant true false True False null result alloc
syntax match whyrelConstant /\<\d\+\>\|∅/
syntax match whyrelOperator /[∀∃]/
syntax match whyrelSide /|_\|_|\|\*\=<[|\]]\|\[[<>]\||>\|>\]\|[⌊⌋]/
syntax match whyrelField /[.`]\a\k*/
syntax match whyrelLineComment "//.*" contains=@Spell
syntax region whyrelComment matchgroup=whyrelComment start="/\*" end="\*/" contains=whyrelComment,@Spell
syntax sync fromstart

highlight default link whyrelStatement Statement
highlight default link whyrelStructure Structure
highlight default link whyrelSpec PreProc
highlight default link whyrelOperator Keyword
highlight default link whyrelType Type
highlight default link whyrelConstant Constant
highlight default link whyrelSide Special
highlight default link whyrelLineComment Comment
highlight default link whyrelComment Comment
