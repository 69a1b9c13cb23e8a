package org.rethinksql.benchmarks;

import org.rethinksql.translator.Language;
import java.util.concurrent.TimeUnit;
import org.rethinksql.translator.Translator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;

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
