package org.rethinksql.internal.run;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.catalog.ServerCatalog;
import org.rethinksql.internal.function.SequenceAccess;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.schema.QualifiedName;
import org.rethinksql.internal.schema.StoredSql;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.write.Sequences;

/** Resolves the names that the sequence functions are given. */
final class SessionSequences implements SequenceAccess {
    private final SessionState session;
    private final Sequences sequences;
    private final String database;
    private final Function<QualifiedName, String> databaseOf;

    SessionSequences(
            SessionState session, Sequences sequences, String database, Function<QualifiedName, String> databaseOf) {
        this.session = session;
        this.sequences = sequences;
        this.database = database;
        this.databaseOf = databaseOf;
    }

    @Override
    public long next(String sequence) {
        TableName name = writable(sequence);
        return sequences.draw(name.database(), name.name(), 1)[0];
    }

    @Override
    public long current(@Nullable String sequence) {
        return sequences.current(sequence == null ? null : find(sequence));
    }

    @Override
    public void set(String sequence, long value, boolean drawn) {
        sequences.set(writable(sequence), value, drawn);
    }

    @Override
    public @Nullable String of(String table, String column) {
        ServerCatalog catalog = session.catalog();
        TableSchema schema = catalog.table(database, parse(table));
        String exact = schema.column(column).name();
        String owner = catalog.searchPath().schemaName(schema.name().database(), database);
        return catalog.sequencesOf(schema).entrySet().stream()
                .filter(owned -> owned.getValue().equals(exact))
                .map(owned -> StoredSql.written(owner) + "." + StoredSql.written(owned.getKey()))
                .findFirst()
                .orElse(null);
    }

    private TableName writable(String sequence) {
        session.refuseIfReadOnly();
        TableName name = find(sequence);
        session.requireWritable(name.database());
        return name;
    }

    private TableName find(String sequence) {
        QualifiedName name = parse(sequence);
        String owner = databaseOf.apply(name);
        return new TableName(owner, session.catalog().sequence(owner, name.name()));
    }

    /** Text that is neither a name nor a qualified one is taken as it is. */
    private QualifiedName parse(String written) {
        List<Name> parts = Lexer.tokenize(written, session.mode()).stream()
                .filter(Token::isName)
                .map(Token::toName)
                .toList();
        if (parts.size() == 2 && written.contains(".")) {
            return new QualifiedName(parts.get(0), parts.get(1));
        }
        return new QualifiedName(null, parts.size() == 1 ? parts.get(0) : Name.exact(written));
    }
}
