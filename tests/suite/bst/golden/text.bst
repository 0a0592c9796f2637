% * add.period$ change.case$ purify$ substring$ text.length$ text.prefix$ width$ empty$
ENTRY {title} {} {}
INTEGERS {code}
STRINGS {s}
FUNCTION {line} {"|" * write$ newline$}
FUNCTION {number} {int.to.str$ line}
FUNCTION {try} {
  's :=  s line
  s "t" change.case$ line  s "L" change.case$ line  s "u" change.case$ line
  s purify$ line  s add.period$ line
  s text.length$ number  s width$ number  s empty$ number
  s #3 text.prefix$ line
  s #2 #4 substring$ line  s #-2 #4 substring$ line  s #99 #1 substring$ line
  newline$
}
FUNCTION {main} {
  "Rivers: An Atlas:Of {NORDIC} Well-Known~Waters" try
  "{\'E}tude Sur {\OE}dipe: {\AA}r {\AA}r" try
  "Gro{\ss} {\i n} {\L}{\o}d{\aa} {\AE\ae\oe}" try
  "{\em Two Words} {{\'E}t} \LaTeX\ $X^2$" try
  "{{Ab}cd}e, {really?}" try
  "a}b{c" try
  "  " try
  "" try
  {code #128 <} {code int.to.chr$ width$ int.to.str$ " " * write$  code #1 + 'code :=} while$ newline$
}
READ
EXECUTE {main}
