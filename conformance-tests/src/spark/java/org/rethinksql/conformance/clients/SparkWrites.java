package org.rethinksql.conformance.clients;

import java.util.Properties;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/** Writes a table from four partitions in each of Spark's save modes, and prints how what it reads back compares. */
final class SparkWrites {
    private static final String TABLE = "written";

    private SparkWrites() {}

    static void run(SparkSession spark, String url) {
        save(rows(spark, 0, 1000).write(), url);
        compare(spark, url, "created", rows(spark, 0, 1000));
        save(rows(spark, 1000, 1500).write().mode(SaveMode.Append), url);
        compare(spark, url, "appended", rows(spark, 0, 1500));
        save(rows(spark, 0, 10).write().mode(SaveMode.Ignore), url);
        compare(spark, url, "ignored", rows(spark, 0, 1500));
        save(rows(spark, 5, 25).write().mode(SaveMode.Overwrite), url);
        compare(spark, url, "overwritten", rows(spark, 5, 25));
        save(rows(spark, 7, 37).write().mode(SaveMode.Overwrite).option("truncate", true), url);
        compare(spark, url, "truncated", rows(spark, 7, 37));
    }

    private static Dataset<Row> rows(SparkSession spark, int from, int to) {
        return spark.range(from, to, 1, 4)
                .selectExpr(
                        "id",
                        "CAST(id AS INT) AS `Mixed Case`",
                        "CAST(id AS SHORT) AS small",
                        "CAST(id % 100 AS BYTE) AS tiny",
                        "id / 8 AS fraction",
                        "CAST(id / 4 AS FLOAT) AS single",
                        "CAST(id * 1.01 AS DECIMAL(12, 2)) AS price",
                        "IF(id % 5 = 0, NULL, id % 2 = 0) AS even",
                        "IF(id % 7 = 0, NULL, concat('é', id)) AS name",
                        "CAST(CAST(id AS STRING) AS BINARY) AS bytes",
                        "date_add(DATE '2020-01-01', CAST(id AS INT)) AS day",
                        "timestamp_millis(id * 1001) AS at");
    }

    private static void save(DataFrameWriter<Row> writer, String url) {
        writer.jdbc(url, TABLE, driver());
    }

    private static void compare(SparkSession spark, String url, String what, Dataset<Row> expected) {
        Dataset<Row> read = spark.read().jdbc(url, TABLE, driver());
        System.out.println("saw " + what + " " + read.count() + ", of which "
                + read.exceptAll(expected).count() + " differ");
    }

    private static Properties driver() {
        Properties properties = new Properties();
        properties.setProperty("driver", "org.rethinksql.jdbc.RethinkDriver");
        return properties;
    }
}
