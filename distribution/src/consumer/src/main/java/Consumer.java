import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

public final class Consumer {
    public static void main(String[] arguments) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:rethinkdb:mem:example");
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE numbers (n INT PRIMARY KEY)");
            statement.execute("INSERT INTO numbers VALUES (40), (2)");
            ResultSet result = statement.executeQuery("SELECT sum(n) FROM numbers");
            result.next();
            System.out.println("total " + result.getLong(1));
        }
    }
}
