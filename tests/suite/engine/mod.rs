//! XPath, XSLT and nbst.
