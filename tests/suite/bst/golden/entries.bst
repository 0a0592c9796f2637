% call.type$ cite$ type$ missing$ preamble$ warning$, and every command
ENTRY {author title publisher month year note} {rank} {label}
MACRO {mar} {"March"}
INTEGERS {count}
FUNCTION {field} {duplicate$ missing$ {pop$ "(none)"} 'skip$ if$ "; " * write$}
FUNCTION {book} {
  cite$ field type$ field author field title field publisher field month field year field note field
  crossref field newline$
}
FUNCTION {chapter} {"in a book: " write$ book}
FUNCTION {default.type} {"no type for " cite$ * warning$ book}
FUNCTION {begin} {preamble$ write$ newline$}
FUNCTION {by.year} {year empty$ {""} {year} if$ 'sort.key$ :=}
FUNCTION {by.nothing} {"" 'sort.key$ :=}
FUNCTION {number} {count #1 + 'count :=  count 'rank :=  title #1 #3 substring$ 'label :=}
FUNCTION {list} {label rank int.to.str$ * write$ newline$}
READ
EXECUTE {begin}
ITERATE {call.type$}
ITERATE {by.year}
SORT
REVERSE {number}
ITERATE {list}
ITERATE {by.nothing}
SORT
ITERATE {list}
