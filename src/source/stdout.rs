//! Standard output. A Windows console refuses bytes that are not UTF-8, such as a log's excerpt of a Latin-1 file.

use std::io::{self, IsTerminal, StdoutLock, Write};

pub(crate) struct Stdout {
    stream: StdoutLock<'static>,
    takes_only_utf8: bool,
}

impl Stdout {
    pub(crate) fn lock() -> Self {
        let stream = io::stdout().lock();
        Stdout { takes_only_utf8: cfg!(windows) && stream.is_terminal(), stream }
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.takes_only_utf8 {
            return self.stream.write(bytes);
        }
        self.stream.write_all(String::from_utf8_lossy(bytes).as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
