ENTRY {title} {rank} {}
INTEGERS {i title}

SORT

MACRO {press} {unquoted}

FUNCTION {typos} {# "open
  #1x nowhere typos "still runs" write$ newline$}
FUNCTOIN {lost} {skip$}
FUNCTION {also.lost} {skip$}

FUNCTION {types} {
  "a" #1 +  #1 "a" =  'i 'i =  #1 empty$  "a" 'i :=  #1 'title :=  "a" {skip$} {skip$} if$  {"a"} {skip$} while$
  "ab" chr.to.int$  #200 int.to.chr$  "a" "x" change.case$  #1 text.length$  stack$
  pop$ duplicate$ swap$
}
FUNCTION {outside} {title cite$ #1 'rank := call.type$}
FUNCTION {inside} {title purify$ pop$ title}
READ
EXECUTE {typos}
EXECUTE {types}
EXECUTE {outside}
ITERATE {inside}
EXECUTE {i}

FUNCTION {open} { {
