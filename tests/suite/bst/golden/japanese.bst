% Each function that upBibTeX adds or changes, its line breaks and its order.
ENTRY {author title} {} {}
INTEGERS {n}
STRINGS {s}
FUNCTION {show} {"[" swap$ * "]" * write$}
FUNCTION {number} {int.to.str$ show}
FUNCTION {parts} {
  'n :=
  title n #1 substring$ show  title n #2 substring$ show  title n #4 substring$ show  title n #99 substring$ show
  newline$
}
FUNCTION {misc} {
  cite$ show  title is.kanji.str$ number  title text.length$ number  title width$ number newline$
  title #1 text.prefix$ show  title #4 text.prefix$ show newline$
  title add.period$ show newline$
  title purify$ show newline$
  title "t" change.case$ show  title "u" change.case$ show newline$
  #1 parts  #2 parts  #5 parts  #-1 parts  #-2 parts  #-6 parts
  #0 'n :=
  {n author num.names$ <} {
    n #1 + 'n :=
    author n "{ff}/{vv}/{ll}" format.name$ show  author n "{f.~}{ll}" format.name$ show
    author n "{ff~}{l}" format.name$ show newline$
  } while$
  title purify$ 'sort.key$ :=
}
FUNCTION {key} {cite$ show}
FUNCTION {rest} {
  newline$
  "春の 川の 流れと 夏の 山の 緑と 秋の 空の 雲と 冬の 海の 波を 記録した 本 Vol. 2 と その 続き" write$ newline$
  "Notes on 春の 川の 流れと 夏の 山の 緑と 秋の 空の 雲と 冬の 海の 波を 記録した 本" write$ newline$
  #1 is.kanji.str$ number  "山田" chr.to.int$ #127 > number newline$
}
READ
ITERATE {misc}
SORT
ITERATE {key}
EXECUTE {rest}
