% format.name$ num.names$
ENTRY {title} {} {}
INTEGERS {n}
STRINGS {list}
FUNCTION {by} {list swap$ n swap$ format.name$ write$ " | " write$}
FUNCTION {try} {
  'list :=  #0 'n :=
  {n list num.names$ <} {
    n #1 + 'n :=
    "{ff}/{vv}/{ll}/{jj}" by  "{ff~}{vv~}{ll}{, jj}" by  "{f.~}{v.~~}{ll}" by  "{v{}}{l{+}}{ (ff{_})}" by
    newline$
  } while$
}
FUNCTION {main} {
  "Ada Berg and Bo AND Cy Di Eva Fay Gray and {Barnes and Noble} and Sand and Anderson" try
  "Jan van der Meer and van der Meer, Jan and de la Cruz Vega, Jr., Ana B. and Li de Wu van Ho Yi" try
  "Jean-Luc Saint-Just and J.-P.~Roy and Ann Lee~Park and Mo al-Din" try
  "{\'E}va {\'e}l {\O}rn and {\ss}a {von} Zed and {\relax Ch}ris {d}e Vos and 1st 2nd 3rd" try
  "A, B, C, D and E, and , F and G} H and and I {J" try
  "Ada Berg" #2 "{ll}" format.name$ write$ newline$
  "" #1 "<{ll}>" format.name$ write$ newline$
  "Ada Berg" #1 "{xx}{ff ll}}{ll" format.name$ write$ newline$
}
READ
EXECUTE {main}
