package org.rethinksql.conformance.dao;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.ibatis.annotations.Delete;
import org.apache.ibatis.annotations.Insert;
import org.apache.ibatis.annotations.Options;
import org.apache.ibatis.annotations.Param;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.annotations.Update;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.SqlSession;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;

final class MyBatisLibrary implements Library {
    private final SqlSessionFactory sessions;

    public static final class NewAuthor {
        public Long id;
        public String name;
    }

    public interface Mapper {
        @Insert("INSERT INTO author (name) VALUES (#{name})")
        @Options(useGeneratedKeys = true, keyProperty = "id")
        void addAuthor(NewAuthor author);

        @Insert("INSERT INTO book (author_id, title) VALUES (#{author}, #{title})")
        void addBook(@Param("author") long author, @Param("title") String title);

        @Select(PAGE + " LIMIT #{limit} OFFSET #{offset}")
        List<String> page(@Param("offset") int offset, @Param("limit") int limit);

        @Update("UPDATE author SET name = #{name} WHERE id = #{id}")
        void rename(@Param("id") long id, @Param("name") String name);

        @Select("SELECT * FROM author WHERE id = #{id}")
        NewAuthor author(long id);

        @Delete("DELETE FROM author WHERE id = #{id}")
        void delete(long id);
    }

    MyBatisLibrary(DataSource pool) {
        Configuration configuration = new Configuration(new Environment("test", new JdbcTransactionFactory(), pool));
        configuration.addMapper(Mapper.class);
        sessions = new SqlSessionFactoryBuilder().build(configuration);
    }

    private <T> T inTransaction(boolean commit, Function<Mapper, T> work) {
        try (SqlSession session = sessions.openSession()) {
            T result = work.apply(session.getMapper(Mapper.class));
            if (commit) {
                session.commit();
            } else {
                session.rollback();
            }
            return result;
        }
    }

    @Override
    public long add(String name, String... titles) {
        NewAuthor author = new NewAuthor();
        author.name = name;
        return inTransaction(true, mapper -> {
            mapper.addAuthor(author);
            Stream.of(titles).forEach(title -> mapper.addBook(author.id, title));
            return author.id;
        });
    }

    @Override
    public List<String> page(int offset, int limit) {
        return inTransaction(true, mapper -> mapper.page(offset, limit));
    }

    @Override
    public String rename(long author, String name, boolean commit) {
        return inTransaction(commit, mapper -> {
            mapper.rename(author, name);
            return mapper.author(author).name;
        });
    }

    @Override
    public void delete(long author) {
        try (SqlSession session = sessions.openSession(true)) {
            session.getMapper(Mapper.class).delete(author);
        }
    }
}
