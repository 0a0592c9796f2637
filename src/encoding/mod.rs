//! Files as people save them, read as UTF-8 and written back.
