package org.rethinksql.conformance.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.Sql;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** Runs scripts on PostgreSQL and on each server. Every line must give the same rows, or fail with the same SQLState. */
class DdlAgainstPostgresTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("ddl");

    private static void compare(String script) throws SQLException {
        try (Connection postgres = DB.postgres().connect()) {
            for (String sql : script.lines().toList()) {
                String expected = outcome(postgres, sql);
                for (TestDatabase database : DB.all()) {
                    String actual = outcome(database.connection(), sql);
                    assertThat(actual.replaceFirst("(?s) because .*", ""))
                            .as("%s on the %s: %s", sql, database, actual)
                            .isEqualTo(expected.replaceFirst("(?s) because .*", ""));
                }
            }
        }
    }

    private static String outcome(Connection connection, String sql) {
        try {
            if (sql.startsWith("SELECT")) {
                Answer answer = Answer.of(connection, sql);
                return answer.labels() + " " + answer.lines();
            }
            Sql.execute(connection, sql);
            return "done";
        } catch (SQLException e) {
            return e.getSQLState() + " because " + e.getMessage();
        }
    }

    @Test
    void checksExistingRowsBeforeAddingAConstraint() throws SQLException {
        compare("""
                CREATE TABLE team (id INT PRIMARY KEY, code VARCHAR(5))
                CREATE TABLE player (id INT PRIMARY KEY, team_id INT, mentor INT, age INT, nick TEXT)
                INSERT INTO team VALUES (1, 'a'), (2, NULL), (3, NULL)
                INSERT INTO player VALUES (1, 1, 2, 20, 'x'), (2, 9, NULL, -1, 'x'), (3, NULL, 1, NULL, NULL)
                ALTER TABLE player ADD UNIQUE (nick)
                CREATE UNIQUE INDEX by_nick ON player (nick DESC)
                ALTER TABLE player ADD CHECK (age > 0)
                ALTER TABLE player ADD CHECK (age)
                ALTER TABLE player ADD CHECK (height > 0)
                ALTER TABLE player ALTER COLUMN age SET NOT NULL
                ALTER TABLE player ADD FOREIGN KEY (team_id) REFERENCES team
                ALTER TABLE player ADD FOREIGN KEY (nick) REFERENCES team
                ALTER TABLE player ADD COLUMN required INT NOT NULL
                ALTER TABLE player ADD FOREIGN KEY (mentor) REFERENCES player, ADD UNIQUE (nick)
                INSERT INTO player VALUES (4, 8, 77, -2, 'x')
                DELETE FROM player WHERE id = 4
                UPDATE player SET team_id = 2, age = 30, nick = 'y' WHERE id = 2
                ALTER TABLE player ADD UNIQUE (nick), ADD CHECK (age > 0), ADD FOREIGN KEY (team_id) REFERENCES team
                ALTER TABLE player ADD FOREIGN KEY (mentor) REFERENCES player
                CREATE UNIQUE INDEX by_code ON team (code)
                INSERT INTO team VALUES (4, 'a')
                DROP INDEX by_code
                INSERT INTO team VALUES (4, 'a')
                INSERT INTO player (id, nick) VALUES (5, 'x')
                INSERT INTO player (id, age) VALUES (5, 0)
                INSERT INTO player (id, team_id) VALUES (5, 5)
                DELETE FROM team WHERE id = 1
                ALTER TABLE player ADD CONSTRAINT player_age_check CHECK (age < 99)
                ALTER TABLE player RENAME CONSTRAINT player_age_check TO positive
                ALTER TABLE player DROP CONSTRAINT positive, DROP CONSTRAINT player_nick_key
                ALTER TABLE player DROP CONSTRAINT positive
                ALTER TABLE player DROP CONSTRAINT IF EXISTS positive
                INSERT INTO player (id, age, nick) VALUES (5, 0, 'x')
                ALTER TABLE team DROP CONSTRAINT team_pkey
                ALTER TABLE team RENAME TO player
                ALTER TABLE team RENAME TO club
                SELECT * FROM team
                INSERT INTO player (id, team_id) VALUES (6, 3)
                DELETE FROM club WHERE id = 3
                DROP TABLE club
                DROP TABLE club CASCADE
                INSERT INTO player (id, team_id) VALUES (7, 99)
                SELECT * FROM player ORDER BY id
                """);
    }

    @Test
    void rewritesRowsWhenColumnsChange() throws SQLException {
        compare("""
                CREATE TABLE item (id INT PRIMARY KEY, label VARCHAR(10) UNIQUE, qty TEXT, price NUMERIC(6,2) CHECK (price > 0))
                INSERT INTO item VALUES (1, 'bolt', '7', 1.25), (2, 'washer', NULL, 10.5), (3, NULL, '-1073741824', NULL)
                ALTER TABLE item ADD COLUMN label INT
                ALTER TABLE item ADD COLUMN IF NOT EXISTS label INT
                ALTER TABLE item ADD COLUMN note TEXT
                ALTER TABLE item ADD COLUMN bad INT DEFAULT 'x' || 'y'
                ALTER TABLE item ALTER COLUMN qty TYPE INT
                ALTER TABLE item ALTER COLUMN label TYPE VARCHAR(4)
                ALTER TABLE item ALTER COLUMN label TYPE VARCHAR(20)
                ALTER TABLE item ADD stock INT NOT NULL DEFAULT 2 + 3, ALTER qty TYPE INT USING qty::INT * 2, ALTER price TYPE NUMERIC(6,1)
                SELECT * FROM item ORDER BY id
                ALTER TABLE item RENAME COLUMN price TO qty
                ALTER TABLE item RENAME COLUMN price TO cost
                INSERT INTO item (id, cost) VALUES (4, -1)
                ALTER TABLE item DROP COLUMN qty
                ALTER TABLE item DROP COLUMN qty
                ALTER TABLE item ADD COLUMN qty INT
                ALTER TABLE item ALTER COLUMN note SET DEFAULT 'new', ALTER COLUMN stock DROP NOT NULL, ALTER stock DROP DEFAULT
                INSERT INTO item (id, label) VALUES (4, 'a long label')
                INSERT INTO item (id, label) VALUES (5, 'bolt')
                SELECT * FROM item ORDER BY id
                """);
    }

    @Test
    void tellsAColumnFromAWordThatIsSpeltLikeIt() throws SQLException {
        compare("""
                CREATE TABLE slot (id INT PRIMARY KEY, n INT, "end" INT, "from" INT, zone INT, seen TIMESTAMP, wait TEXT, span INTERVAL)
                ALTER TABLE slot ADD CHECK (CASE WHEN n > 0 THEN TRUE ELSE FALSE END), ADD CHECK (EXTRACT(YEAR FROM seen) > 2000)
                ALTER TABLE slot ADD CHECK (seen AT TIME ZONE 'UTC' < TIMESTAMPTZ '2100-01-01 00:00+00'), ADD CHECK (wait::INTERVAL < span)
                ALTER TABLE slot ADD CHECK (slot.id BETWEEN 1 AND 9 AND COALESCE("from", 0) NOT IN (id, -1))
                ALTER TABLE slot DROP COLUMN "end", DROP COLUMN zone
                INSERT INTO slot (id, n) VALUES (1, -1)
                INSERT INTO slot (id, n, seen) VALUES (1, 1, '2200-01-01')
                ALTER TABLE slot RENAME COLUMN "from" TO origin
                ALTER TABLE slot RENAME COLUMN span TO most
                INSERT INTO slot (id, n, seen) VALUES (1, 1, '1999-01-01')
                INSERT INTO slot (id, n, origin) VALUES (1, 1, 1)
                INSERT INTO slot (id, n, wait, most) VALUES (1, 1, '2 days', '1 day')
                INSERT INTO slot (id, n, wait, most) VALUES (1, 1, '1 day', '2 days')
                ALTER TABLE slot ALTER COLUMN most TYPE INTERVAL USING most / 4
                ALTER TABLE slot RENAME COLUMN id TO k
                INSERT INTO slot (k, n) VALUES (10, 1)
                SELECT k FROM slot
                """);
    }

    @Test
    void copiesMicroseconds() throws SQLException {
        compare("""
                CREATE TABLE stamp (coarse TIMESTAMP(3), fine TIMESTAMP(6))
                INSERT INTO stamp VALUES ('2024-01-01 10:00:00.123', '2024-01-01 10:00:00.123456')
                CREATE VIEW tomorrow AS SELECT fine + INTERVAL '1 day' AS t FROM stamp
                CREATE TABLE from_view AS SELECT t FROM tomorrow
                SELECT t FROM from_view
                CREATE TABLE from_union AS SELECT coarse AS t FROM stamp UNION ALL SELECT fine FROM stamp
                SELECT t FROM from_union ORDER BY t
                """);
    }

    @Test
    void keepsANewIdentityWithinItsBounds() throws SQLException {
        compare("""
                CREATE TABLE seat (n INT)
                INSERT INTO seat VALUES (0), (0), (0)
                ALTER TABLE seat ADD side INT GENERATED BY DEFAULT AS IDENTITY (MAXVALUE 2 CYCLE)
                INSERT INTO seat (n) VALUES (1)
                SELECT n, side FROM seat ORDER BY 1, 2
                """);
    }

    @Test
    void givesATableANewPrimaryKey() throws SQLException {
        compare("""
                CREATE TABLE reading (sensor INT, day INT, level INT)
                CREATE INDEX by_level ON reading (level)
                INSERT INTO reading VALUES (1, 1, 5), (1, 2, 5), (2, 1, 6)
                ALTER TABLE reading ADD PRIMARY KEY (sensor)
                ALTER TABLE reading ADD PRIMARY KEY (sensor, day)
                INSERT INTO reading VALUES (1, 2, 0)
                SELECT level FROM reading WHERE sensor = 2 AND day = 1
                ALTER TABLE reading ADD COLUMN unit TEXT NOT NULL DEFAULT 'cm'
                ALTER TABLE reading DROP CONSTRAINT reading_pkey, ADD COLUMN id SERIAL PRIMARY KEY
                INSERT INTO reading (sensor, day, level) VALUES (1, 2, 5)
                SELECT sensor, day, unit FROM reading WHERE level = 5 ORDER BY 1, 2
                SELECT id FROM reading ORDER BY id
                """);
    }

    @Test
    void keepsViewsAndCopies() throws SQLException {
        compare("""
                CREATE TABLE base (id INT PRIMARY KEY, n INT)
                CREATE TABLE base (id INT)
                CREATE TABLE IF NOT EXISTS base (other INT)
                CREATE TABLE twice (a INT, a INT)
                INSERT INTO base VALUES (1, 10), (2, 0)
                CREATE VIEW everything AS SELECT * FROM base
                CREATE VIEW big (k) AS SELECT id, n * 2 AS twice FROM everything WHERE n > 5
                CREATE VIEW big AS SELECT 1
                CREATE VIEW broken AS SELECT nothing FROM base
                CREATE VIEW doubled AS SELECT id, id FROM base
                ALTER TABLE base ADD COLUMN later INT
                SELECT * FROM everything ORDER BY id
                SELECT * FROM big
                CREATE OR REPLACE VIEW big (k) AS SELECT id, n * 3 AS twice FROM everything
                SELECT * FROM big ORDER BY k
                CREATE TABLE failed AS SELECT 100 / n AS ratio FROM base
                SELECT * FROM failed
                CREATE TABLE copied (a) AS SELECT k, twice FROM big
                SELECT * FROM copied ORDER BY a
                DROP TABLE big
                DROP VIEW base
                DROP VIEW everything CASCADE
                SELECT * FROM big
                DROP VIEW big
                DROP VIEW IF EXISTS big
                DROP TABLE copied, missing
                DROP TABLE IF EXISTS copied, missing
                SELECT * FROM copied
                """);
    }

    @Test
    void numbersRows() throws SQLException {
        compare("""
                CREATE SEQUENCE ticket START WITH 10 INCREMENT BY 5
                CREATE SEQUENCE IF NOT EXISTS ticket
                CREATE SEQUENCE still INCREMENT BY 0
                CREATE TABLE visit (id INT GENERATED ALWAYS AS IDENTITY (START WITH 3) PRIMARY KEY, t BIGINT DEFAULT nextval('ticket'), n INT)
                INSERT INTO visit (n) VALUES (1), (2)
                ALTER SEQUENCE ticket INCREMENT BY 100
                ALTER TABLE visit ALTER COLUMN id RESTART WITH 50
                INSERT INTO visit (n) VALUES (3)
                ALTER SEQUENCE ticket RESTART
                INSERT INTO visit (n) VALUES (4)
                DROP SEQUENCE ticket
                DROP SEQUENCE ticket CASCADE
                INSERT INTO visit (n) VALUES (5)
                SELECT * FROM visit ORDER BY n
                """);
    }

    @Test
    void aNewIncrementStepsOnlyFromAValueThatWasDrawn() throws SQLException {
        compare("""
                CREATE SEQUENCE step MINVALUE -100
                ALTER SEQUENCE step START WITH 7
                ALTER SEQUENCE step RESTART WITH 50
                ALTER SEQUENCE step INCREMENT BY 10
                SELECT nextval('step')
                ALTER SEQUENCE step RESTART WITH -3
                SELECT nextval('step')
                ALTER SEQUENCE step INCREMENT BY 2
                SELECT nextval('step')
                CREATE SEQUENCE unused START WITH 5
                ALTER SEQUENCE unused START WITH 9
                ALTER SEQUENCE unused INCREMENT BY 3
                SELECT nextval('unused')
                """);
    }

    @Test
    void describesDeclaredTablesInInformationSchema() throws SQLException {
        compare("""
                CREATE TABLE listed (a INT, b VARCHAR(7) NOT NULL UNIQUE, c NUMERIC(9,2), d TIMESTAMP(3), e INT, f INT, PRIMARY KEY (e, a), FOREIGN KEY (a, f) REFERENCES listed (a, e) ON DELETE CASCADE)
                SELECT column_name, ordinal_position, is_nullable, data_type, character_maximum_length, numeric_precision, numeric_scale, datetime_precision FROM information_schema.columns WHERE table_name = 'listed' ORDER BY 2
                SELECT constraint_name, constraint_type FROM information_schema.table_constraints WHERE table_name = 'listed' AND constraint_type <> 'CHECK' ORDER BY 1
                SELECT constraint_name, column_name, position_in_unique_constraint FROM information_schema.key_column_usage WHERE table_name = 'listed' ORDER BY 1, 2
                SELECT unique_constraint_name, update_rule, delete_rule FROM information_schema.referential_constraints WHERE constraint_name = 'listed_a_f_fkey'
                """);
    }
}
