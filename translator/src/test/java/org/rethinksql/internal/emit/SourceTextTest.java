package org.rethinksql.internal.emit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rethinksql.internal.emit.SampleTerms.USERS;

import com.rethinkdb.ast.ReqlAst;
import com.rethinkdb.gen.proto.TermType;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.value.Json;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.translator.Language;

class SourceTextTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            JS;     r.table('t').between(1, 2, {rightBound: 'closed'}).map(row => ({n: row('a').default(null)}))
            PYTHON; r.table('t').between(1, 2, right_bound='closed').map(lambda row: {'n': row['a'].default(None)})
            RUBY;   r.table('t').between(1, 2, right_bound: 'closed').map { |row| {'n' => row['a'].default(nil)} }
            """)
    void writesEachLanguageInItsOwnWay(Language language, String expected) {
        Term term = Reql.op(TermType.TABLE, "t")
                .call(TermType.BETWEEN, 1, 2)
                .with("right_bound", "closed")
                .call(
                        TermType.MAP,
                        Reql.func(
                                "row",
                                row -> Reql.object(Map.of("n", row.field("a").orElse(null)))));
        assertThat(SourceText.render(term, language)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            JS;     r.expr('\\'"#{x}\\\\u\\n\\u2028')
            JAVA;   r.expr("'\\"#{x}\\\\u\\n\\u2028")
            PYTHON; r.expr('\\'"#{x}\\\\u\\n\\u2028')
            RUBY;   r.expr("'\\"\\#{x}\\\\u\\n\\u2028")
            """)
    void textStaysText(Language language, String expected) {
        assertThat(SourceText.render(Reql.expr("'\"#{x}\\u\n\u2028"), language)).isEqualTo(expected);
    }

    @Test
    void variablesAvoidKeywordsAndEachOther() {
        Term term = USERS.call(TermType.MAP, Reql.func("class", a -> a.call(TermType.MAP, Reql.func("class", a::eq))));
        assertThat(SourceText.render(term, Language.JS))
                .endsWith(".map(class2 => class2.map(class3 => class2.eq(class3)))");
    }

    @Test
    void writesAroundTheIntegerThatTheServerMisreads() {
        assertThat(SourceText.render(Reql.expr(Integer.MIN_VALUE), Language.JS))
                .isEqualTo("r.expr(-1073741824).mul(2)");
    }

    @Test
    void breaksOnlyALongChain() {
        Term term = USERS.call(TermType.PLUCK, "a".repeat(40), "b".repeat(40)).call(TermType.LIMIT, 1);
        assertThat(SourceText.render(term, Language.JS).lines())
                .containsExactly(
                        "r.db('test').table('users')",
                        "  .pluck('" + "a".repeat(40) + "', '" + "b".repeat(40) + "')",
                        "  .limit(1)");
        assertThat(SourceText.render(term, Language.PYTHON)).startsWith("(r.db").endsWith(".limit(1))");
    }

    @Test
    void javaCompilesAndBuildsTheSameQuery(@TempDir Path folder) throws Exception {
        List<Term> terms = SampleTerms.all();
        String source = terms.stream()
                .map(term -> SourceText.render(term, Language.JAVA))
                .collect(Collectors.joining(
                        ",\n",
                        "import static com.rethinkdb.RethinkDB.r; public class Pasted { public static Object[] all() { return new Object[] {",
                        "}; } }"));
        Path file = Files.writeString(folder.resolve("Pasted.java"), source);
        String driver = Path.of(ReqlAst.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-encoding", "UTF-8", "-proc:none", "-cp", driver, file.toString()))
                .isZero();

        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Object[] built =
                    (Object[]) loader.loadClass("Pasted").getMethod("all").invoke(null);
            Method build = ReqlAst.class.getDeclaredMethod("build");
            build.setAccessible(true);
            for (int i = 0; i < terms.size(); i++) {
                String wire = WireJson.render(terms.get(i));
                // Times are written as calls that make them, so their wire forms differ.
                if (!wire.contains("epoch_time")) {
                    assertThat(normalized(build.invoke(built[i]))).isEqualTo(normalized(JsonText.parse(wire)));
                }
            }
        }
    }

    /** Wire JSON without the numbers of its variables. */
    private static String normalized(Object wire) {
        return JsonText.write(withBareObjects(wire))
                .replaceAll("\\[10,\\[\\d+]]", "var")
                .replaceAll("\\[69,\\[\\[2,\\[[\\d,]+]]", "func");
    }

    /** The Java driver spells an object as a MAKE_OBJ term. */
    private static Object withBareObjects(Object wire) {
        if (wire instanceof List<?> term) {
            boolean isObject = term.size() > 1
                    && term.get(0).equals(TermType.MAKE_OBJ.value)
                    && term.get(1).equals(List.of());
            return isObject
                    ? withBareObjects(term.size() > 2 ? term.get(2) : Map.of())
                    : term.stream().map(SourceTextTest::withBareObjects).toList();
        } else if (wire instanceof Map<?, ?> object) {
            Map<String, Object> fields = Json.sorted(object);
            fields.replaceAll((name, value) -> withBareObjects(value));
            return fields;
        }
        return wire;
    }
}
