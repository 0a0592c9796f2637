<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE dblp SYSTEM "dblp.dtd">
<dblp>
<article key="journals/cacm/Codd70">
<author>E. F. Codd</author>
<title>A Relational Model of Data for Large Shared Data Banks.</title>
<pages>377-387</pages>
<year>1970</year>
<volume>13</volume>
<journal>Commun. ACM</journal>
<number>6</number>
<ee>https://doi.org/10.1145/362384.362685</ee>
<url>db/journals/cacm/cacm13.html#Codd70</url>
</article><www key="homepages/k/DonaldEKnuth">
<author>Donald E. Knuth</author>
<title>Home Page</title>
</www>
<article key="journals/csur/HarderR83">
<author>Theo H&auml;rder</author>
<author>Andreas Reuter 0001</author>
<title>Principles of Transaction-Oriented Database Recovery.</title>
<pages>287-317</pages>
<year>1983</year>
<volume>15</volume>
<journal>ACM Comput. Surv.</journal>
<number>4</number>
</article>
<inproceedings key="conf/vldb/GottlobKP02">
<author>Georg Gottlob</author>
<author>Christoph Koch 0001</author>
<author>Reinhard Pichler</author>
<title>Efficient Algorithms for Processing XPath Queries.</title>
<pages>95-106</pages>
<year>2002</year>
<booktitle>VLDB</booktitle>
</inproceedings>
<book key="books/aw/Knuth68">
<author>Donald E. Knuth</author>
<title>The Art of Computer Programming, Volume I: Fundamental Algorithms</title>
<publisher>Addison-Wesley</publisher>
<year>1968</year>
</book>
</dblp>
