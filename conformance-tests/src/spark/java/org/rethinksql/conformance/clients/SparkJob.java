package org.rethinksql.conformance.clients;

import static org.apache.spark.sql.functions.col;

import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Reads the table {@code sales} at each URL through Spark's JDBC source, writes another, and prints what it saw. */
public final class SparkJob {
    private SparkJob() {}

    public static void main(String[] urls) {
        SparkSession spark = SparkSession.builder()
                .master("local[2]")
                .config("spark.ui.enabled", "false")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.shuffle.partitions", "2")
                .config("spark.sql.session.timeZone", "UTC")
                .getOrCreate();
        for (String url : urls) {
            Dataset<Row> sales = source(spark, url)
                    .option("dbtable", "sales")
                    .option("partitionColumn", "n")
                    .option("lowerBound", 0)
                    .option("upperBound", 1000)
                    .option("numPartitions", 4)
                    .load();
            print("schema", sales.schema().simpleString());
            print("partitions", sales.javaRDD().glom().map(rows -> rows.size()).collect());
            print(
                    "totals",
                    sales.groupBy("shop_city").sum("n").orderBy("shop_city").collectAsList());
            Dataset<Row> filtered = sales.filter(col("shop_city").startsWith("O"))
                    .filter(col("at").lt("1970-01-01 00:00:02"))
                    .selectExpr("id", "CAST(at AS STRING)", "paid", "price", "shop");
            print("filtered", filtered.collectAsList());
            print(
                    "query",
                    source(spark, url)
                            .option("query", "SELECT COUNT(n) AS c FROM sales")
                            .load()
                            .first());
            SparkWrites.run(spark, url);
        }
        spark.stop();
    }

    private static DataFrameReader source(SparkSession spark, String url) {
        return spark.read().format("jdbc").option("url", url).option("driver", "org.rethinksql.jdbc.RethinkDriver");
    }

    private static void print(String what, Object value) {
        System.out.println("saw " + what + " " + value);
    }
}
