package org.rethinksql.conformance.dao;

import static org.assertj.core.api.Assertions.assertThat;
import static org.jooq.impl.DSL.field;
import static org.jooq.impl.DSL.name;
import static org.jooq.impl.DSL.table;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import javax.sql.DataSource;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.Table;
import org.jooq.impl.DSL;

final class JooqLibrary implements Library {
    private static final Table<?> AUTHOR = table(name("author"));
    private static final Field<Long> ID = field(name("author", "id"), Long.class);
    private static final Field<String> NAME = field(name("author", "name"), String.class);
    private static final Table<?> BOOK = table(name("book"));
    private static final Field<Long> WRITER = field(name("book", "author_id"), Long.class);
    private static final Field<String> TITLE = field(name("book", "title"), String.class);

    private final DSLContext sql;

    JooqLibrary(DataSource pool) {
        sql = DSL.using(pool, SQLDialect.POSTGRES);
    }

    @Override
    public long add(String author, String... titles) {
        return sql.transactionResult(transaction -> {
            long id = transaction
                    .dsl()
                    .insertInto(AUTHOR, NAME)
                    .values(author)
                    .returningResult(ID)
                    .fetchSingle(ID);
            var books = transaction.dsl().insertInto(BOOK, WRITER, TITLE);
            for (String title : titles) {
                books = books.values(id, title);
            }
            books.execute();
            return id;
        });
    }

    @Override
    public List<String> page(int offset, int limit) {
        return sql.select(NAME.concat(": ").concat(TITLE))
                .from(BOOK)
                .join(AUTHOR)
                .on(ID.eq(WRITER))
                .orderBy(TITLE)
                .limit(limit)
                .offset(offset)
                .fetchInto(String.class);
    }

    @Override
    public String rename(long author, String name, boolean commit) {
        List<String> seen = new ArrayList<>();
        try {
            sql.transaction(transaction -> {
                transaction
                        .dsl()
                        .update(AUTHOR)
                        .set(NAME, name)
                        .where(ID.eq(author))
                        .execute();
                seen.add(transaction
                        .dsl()
                        .select(NAME)
                        .from(AUTHOR)
                        .where(ID.eq(author))
                        .forUpdate()
                        .fetchSingle(NAME));
                if (!commit) {
                    throw new CancellationException();
                }
            });
        } catch (CancellationException e) {
            assertThat(commit).isFalse();
        }
        return seen.get(0);
    }

    @Override
    public void delete(long author) {
        sql.deleteFrom(AUTHOR).where(ID.eq(author)).execute();
    }
}
