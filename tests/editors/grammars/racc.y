class Sums
rule
  sum : sum '+' sum { result = val[0] + val[2] }
      | NUMBER
end
