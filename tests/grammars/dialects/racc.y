# Statements and sums.
class Calc::Parser
token IF THEN ELSE SHOW NUMBER
prechigh
  left '+'
preclow
rule
  stmt : SHOW expr { puts "#{val[1]}" }
       | IF expr THEN stmt
       | IF expr THEN stmt ELSE stmt

  expr : expr '+' expr { result = val[0] + val[2] } # it's a sum
       | NUMBER
end
---- inner
  def next_token = @tokens.shift
