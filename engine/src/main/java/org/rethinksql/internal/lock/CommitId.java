package org.rethinksql.internal.lock;

/** Names a commit's redo record, which is in this database. */
public record CommitId(String database, String id) {}
