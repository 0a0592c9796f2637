% write$ newline$, and the sizes of string variables
ENTRY {title} {} {label}
INTEGERS {n}
STRINGS {s}
FUNCTION {times} {'n := 's := "" {n #0 >} {s * n #1 - 'n :=} while$}
FUNCTION {main} {
  "word " #40 times write$ newline$
  "x" #79 times " fits" * write$ newline$
  "x" #90 times write$ "   after a long word" write$ newline$
  "ab " "y" #100 times * write$ newline$
  "   " write$ newline$ newline$ "trailing  " write$ newline$
  "0123456789" #20001 times 's :=  s text.length$ int.to.str$ write$ newline$
}
FUNCTION {long} {"0123456789" #51 times 'label :=  label text.length$ int.to.str$ write$ newline$}
FUNCTION {end} {"lost, since no line end follows" write$}
READ
EXECUTE {main}
ITERATE {long}
EXECUTE {end}
