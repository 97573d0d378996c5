" Theories: the pure part of WhyML.
if exists('b:current_syntax') | finish | endif
let b:current_syntax = 'whyrel-theory'

syntax iskeyword a-z,A-Z,48-57,_,'
syntax keyword whyrelTheoryKeyword if then else match with begin end absurd assert check let in fun any label pure
syntax keyword whyrelTheoryKeyword forall exists not by so
syntax keyword whyrelTheoryStructure module theory scope use clone import export as meta type abstract private ghost
syntax keyword whyrelTheoryStructure constant function predicate inductive axiom lemma goal val rec
syntax keyword whyrelTheorySpec requires ensures returns variant invariant
syntax keyword whyrelTheoryConstant true false result
syntax match whyrelTheoryConstant /\<\d\k*/
syntax region whyrelTheoryComment matchgroup=whyrelTheoryComment start="(\*)\@!" skip="(\*)" end="\*)"
      \ contains=whyrelTheoryComment,@Spell
syntax sync fromstart

highlight default link whyrelTheoryKeyword Keyword
highlight default link whyrelTheoryStructure Structure
highlight default link whyrelTheorySpec PreProc
highlight default link whyrelTheoryConstant Constant
highlight default link whyrelTheoryComment Comment
