package org.rethinksql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;

/** Runs {@link SparkJob} in a JVM that has the all-in-one jar in place of our modules and their libraries. */
class SparkIT {
    private static final String NOT_OURS =
            "^(?!.*(/target/(?!test-classes)|/com/rethinkdb/|/jsqlparser/|/org/rethinksql/))";
    private static final String SALE = """
            {"id": %1$d, "n": %1$d, "price": %1$d.5, "paid": true, "shop": {"city": "%2$s"},
             "at": {"$reql_type$": "TIME", "epoch_time": %1$d.25, "timezone": "+05:45"}}""";

    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("spark").withRethink(db -> {
        String sales = IntStream.range(0, 1000)
                .mapToObj(n -> SALE.formatted(n, n % 2 == 0 ? "Oslo" : "Rome"))
                .collect(Collectors.joining(","));
        db.createDocuments("sales", "[" + sales + ", {\"id\": 1000}, {\"id\": 1001, \"n\": null}]", "n");
    });

    @Test
    void readsAndWritesEveryRowOnceAcrossPartitions(@TempDir Path folder) throws Exception {
        List<Path> classPath = new ArrayList<>(IsolatedClient.onClassPath(NOT_OURS));
        classPath.add(IsolatedClient.driverJar());
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptions().split(" ")));
        command.addAll(List.of("-Duser.timezone=America/St_Johns", "-cp"));
        command.add(classPath.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator)));
        command.add(SparkJob.class.getName());
        for (TestDatabase database : DB.all()) {
            command.add(IsolatedClient.url(database));
        }
        Path log = folder.resolve("log");
        ProcessBuilder job = new ProcessBuilder(command).directory(folder.toFile());
        job.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
        int status = job.redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start()
                .waitFor();

        assertThat(status).withFailMessage(Files.readString(log)).isZero();
        // Spark adds the rows whose partition column is NULL to its first partition.
        List<String> expected = List.of(
                "saw schema struct<id:bigint,at:timestamp,n:bigint,paid:boolean,price:double,shop:string,shop_city:string>",
                "saw partitions [252, 250, 250, 250]",
                "saw totals [[null,null], [Oslo,249500], [Rome,250000]]",
                "saw filtered [[0,1970-01-01 00:00:00.25,true,0.5,{\"city\":\"Oslo\"}]]",
                "saw query [1000]",
                "saw created 1000, of which 0 differ",
                "saw appended 1500, of which 0 differ",
                "saw ignored 1500, of which 0 differ",
                "saw overwritten 20, of which 0 differ",
                "saw truncated 30, of which 0 differ");
        assertThat(Files.readAllLines(log))
                .filteredOn(line -> line.startsWith("saw "))
                .isEqualTo(Collections.nCopies(DB.all().size(), expected).stream()
                        .flatMap(List::stream)
                        .toList());
    }
}
