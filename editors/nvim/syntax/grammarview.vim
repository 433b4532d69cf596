" The text views of :Grammar.
if exists('b:current_syntax')
  finish
endif

syntax match grammarviewHeading /^\(State\|I\) \?\d\+/
syntax match grammarviewDot /•/
syntax match grammarviewArrow /[→⇒]/
syntax match grammarviewLines /[─-╿]\+/
syntax match grammarviewConflict "\<\(shift\|reduce\)/reduce\>"
syntax match grammarviewConflict "\[\([sr]\d\+\|acc\)\(/r\d\+\)\+]"
syntax match grammarviewDot /«[^»]*»/

highlight default link grammarviewHeading Title
highlight default link grammarviewDot Special
highlight default link grammarviewArrow Operator
highlight default link grammarviewLines Comment
highlight default link grammarviewConflict WarningMsg

let b:current_syntax = 'grammarview'
