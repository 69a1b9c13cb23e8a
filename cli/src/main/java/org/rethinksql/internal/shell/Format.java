package org.rethinksql.internal.shell;

/** How results are printed. */
public enum Format {
    TABLE,
    CSV,
    JSON,
    JSONL
}
