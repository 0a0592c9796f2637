//! One run: from JOB.aux to JOB.bbl and JOB.blg.
