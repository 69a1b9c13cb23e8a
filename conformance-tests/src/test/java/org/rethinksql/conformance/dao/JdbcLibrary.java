package org.rethinksql.conformance.dao;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import javax.sql.DataSource;
import org.rethinksql.conformance.Answer;

record JdbcLibrary(DataSource pool) implements Library {
    @Override
    public long add(String author, String... titles) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement authors = connection.prepareStatement(
                        "INSERT INTO author (name) VALUES (?)", Statement.RETURN_GENERATED_KEYS);
                PreparedStatement books =
                        connection.prepareStatement("INSERT INTO book (author_id, title) VALUES (?, ?)")) {
            connection.setAutoCommit(false);
            authors.setString(1, author);
            authors.executeUpdate();
            ResultSet keys = authors.getGeneratedKeys();
            keys.next();
            long id = keys.getLong(1);
            for (String title : titles) {
                books.setLong(1, id);
                books.setString(2, title);
                books.addBatch();
            }
            books.executeBatch();
            connection.commit();
            return id;
        }
    }

    @Override
    public List<String> page(int offset, int limit) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            return Answer.of(connection, PAGE + " LIMIT ? OFFSET ?", limit, offset)
                    .lines();
        }
    }

    /** The pool rolls back what is not committed. */
    @Override
    public String rename(long author, String name, boolean commit) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement update = connection.prepareStatement("UPDATE author SET name = ? WHERE id = ?")) {
            connection.setAutoCommit(false);
            update.setString(1, name);
            update.setLong(2, author);
            update.executeUpdate();
            String seen = Answer.of(connection, "SELECT name FROM author WHERE id = ?", author)
                    .lines()
                    .get(0);
            if (commit) {
                connection.commit();
            }
            return seen;
        }
    }

    @Override
    public void delete(long author) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement delete = connection.prepareStatement("DELETE FROM author WHERE id = ?")) {
            delete.setLong(1, author);
            delete.executeUpdate();
        }
    }
}
