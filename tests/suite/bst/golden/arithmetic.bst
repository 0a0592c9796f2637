% + - < > = := duplicate$ swap$ pop$ skip$ if$ while$ int.to.str$ int.to.chr$ chr.to.int$ quote$ top$ stack$
ENTRY {title} {} {}
INTEGERS {i sum}
STRINGS {s}
FUNCTION {line} {write$ newline$}
FUNCTION {number} {int.to.str$ line}
FUNCTION {twice} {duplicate$ #1 swap$ 'skip$ if$ #1 swap$ 'skip$ if$}
FUNCTION {main} {
  #2 #40 + number  #2 #40 - number  #2147483647 #1 + number
  #1 #2 < number  #2 #2 < number  #-1 #-2 > number
  #3 #3 = number  "a" "a" = number  "a" "A" = number  "" " " = number
  #1 #2 swap$ - number  #7 duplicate$ + number  #1 #2 pop$ skip$ number
  #-1 {"yes"} {"no"} if$ line  #5 {"yes"} {"no"} if$ line
  {i #100 <} {i #1 + 'i :=  sum i + 'sum :=} while$  sum number
  % A value on the stack outlives a change of its variable.
  "old" 's :=  s "new" 's := s * line
  % Functions are values too.
  {"again" line} twice
  #9 #0 {'i} {'sum} if$ :=  sum number
  "" #1 {{duplicate$ "xxx" = #0 =}} {{#0}} if$ {"x" *} while$ line
  #65 int.to.chr$ quote$ * line  "~" chr.to.int$ number
  entry.max$ number  global.max$ number
  "shown" top$  #1 "two" 'line {skip$} stack$
}
READ
EXECUTE {main}
