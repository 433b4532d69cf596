" Textbook notation. The server's semantic tokens tell terminals from nonterminals.
if exists('b:current_syntax')
  finish
endif

syntax match bnfOperator /->\|→\|::=\||/
syntax match bnfEmpty /[ελ]/
syntax match bnfDirective /%\a[[:alnum:]-]*/
syntax match bnfString /"[^"]\+"\|[[:keyword:]']\@1<!'[^' ]\+'/
syntax match bnfComment "//.*" contains=@Spell
syntax region bnfComment start="/\*" end="\*/" contains=@Spell
syntax region bnfAttributes matchgroup=Delimiter start=/{:/ end=/:}/ contains=bnfString,bnfRequire
syntax keyword bnfRequire require contained

highlight default link bnfOperator Operator
highlight default link bnfEmpty Constant
highlight default link bnfDirective PreProc
highlight default link bnfString String
highlight default link bnfComment Comment
highlight default link bnfRequire Keyword

let b:current_syntax = 'bnf'
