package org.rethinksql.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.rethinksql.translator.Language;
import org.rethinksql.translator.Translator;

/** From SQL text to ReQL text, with no connection and no cache. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class TranslationBenchmark {
    @Benchmark
    public String lookup() {
        return Translator.translate("SELECT * FROM orders WHERE id = 7", Language.JS);
    }

    @Benchmark
    public String joinAndGroup() {
        return Translator.translate(Reads.JOIN, Language.JS);
    }
}
