package org.rethinksql.internal.local;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.rethinksql.benchmarks.Shop;
import org.rethinksql.internal.tree.Rel;
import org.rethinksql.internal.tree.Slot;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.wire.ReqlClient;

/** From a reply's bytes to rows, for one document. It is in the decoder's package to reach it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(DecodingBenchmark.DOCUMENTS)
public class DecodingBenchmark {
    static final int DOCUMENTS = 1000;

    private final ObjectMapper json = new ObjectMapper();
    private byte[] batch;
    private RowDecoder everyColumn;
    private RowDecoder twoColumns;

    @Setup
    public void writeBatch() throws IOException {
        batch = json.writeValueAsBytes(IntStream.range(0, DOCUMENTS)
                .mapToObj(id -> Shop.order(id, DOCUMENTS))
                .toList());
        List<Rel.Column> columns = new ArrayList<>();
        Shop.order(1, DOCUMENTS).forEach((name, value) -> {
            SqlType type =
                    value instanceof String ? SqlType.VARCHAR : value instanceof Long ? SqlType.WHOLE : SqlType.DOUBLE;
            columns.add(new Rel.Column(new Slot(name, type), List.of(name)));
        });
        everyColumn = new RowDecoder(columns);
        twoColumns = new RowDecoder(List.of(columns.get(0), columns.get(6)));
    }

    @Benchmark
    public void everyColumn(Blackhole rows) throws IOException {
        decode(everyColumn, rows);
    }

    @Benchmark
    public void twoColumns(Blackhole rows) throws IOException {
        decode(twoColumns, rows);
    }

    /** The least that any use of this JSON parser costs. */
    @Benchmark
    public void skippingEverything(Blackhole rows) throws IOException {
        decode(JsonParser::skipChildren, rows);
    }

    private void decode(ReqlClient.Decoder<?> decoder, Blackhole rows) throws IOException {
        try (JsonParser parser = json.createParser(batch)) {
            parser.nextToken();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                rows.consume(decoder.decode(parser));
            }
        }
    }
}
