package org.rethinksql.internal.session;

/** Whether a session is in a transaction. */
public enum TransactionStatus {
    /** Each statement commits by itself. */
    AUTO_COMMIT,
    /** Changes wait for a commit, after BEGIN or with auto-commit off. */
    IN_TRANSACTION,
    /** An error has aborted the transaction, which now takes only a rollback. */
    FAILED
}
