package org.rethinksql.conformance;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rethinksql.translator.Language;

/** Dependencies point one way. Each list of packages goes from the lowest to the highest. */
class ArchitectureTest {
    private static final List<String> TRANSLATOR = List.of(
            "internal.error",
            "internal.value",
            "internal.schema",
            "internal.emit",
            "internal.function",
            "internal.lex",
            "internal.define",
            "internal.syntax",
            "internal.parse",
            "internal.tree",
            "internal.eval",
            "internal.bind",
            "internal.plan",
            "translator");
    private static final List<String> EMBEDDED_SERVER = List.of("internal.embedded");
    private static final List<String> ENGINE = List.of(
            "internal.config",
            "internal.log",
            "internal.wire",
            "internal.memory",
            "internal.spill",
            "internal.catalog",
            "internal.write",
            "internal.local",
            "internal.run",
            "internal.session");
    private static final List<String> JDBC_LAYER = List.of("internal.jdbc", "jdbc");
    private static final List<String> TOOLS =
            List.of("internal.flyway", "internal.console", "internal.migration", "internal.shell", "internal.cli");
    private static final List<String> ORDER = Stream.of(TRANSLATOR, EMBEDDED_SERVER, ENGINE, JDBC_LAYER, TOOLS)
            .flatMap(List::stream)
            .toList();

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/org/rethinksql/conformance/"))
            .importPackages("org.rethinksql");

    @Test
    void everyPackageHasItsPlace() {
        classes().should().resideInAnyPackage(patterns(ORDER)).check(CLASSES);
    }

    @Test
    void noPackageUsesAHigherOne() {
        Stream<String> upward = CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                // The public enum of languages is a plain value that every stage may name.
                .filter(use -> !use.getTargetClass().getBaseComponentType().isEquivalentTo(Language.class))
                .filter(use -> rank(use.getTargetClass()) > rank(use.getOriginClass()))
                .map(Dependency::getDescription);

        assertThat(upward).isEmpty();
    }

    @Test
    void onlyTheParserKnowsJSqlParser() {
        onlyUsedBy(List.of("internal.parse"), "net.sf.jsqlparser..");
    }

    @Test
    void onlyTheJdbcLayerAndTheToolsKnowJdbc() {
        onlyUsedBy(Stream.concat(JDBC_LAYER.stream(), TOOLS.stream()).toList(), "java.sql..", "javax.sql..");
    }

    @Test
    void theTranslatorDoesNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAnyPackage(patterns(TRANSLATOR))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.net..", "javax.net..", "java.nio.file..", "java.nio.channels..", "com.rethinkdb.net..")
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching("java\\.io\\.(File.*|RandomAccessFile|PrintStream|Console)|java\\.lang\\.Process.*")
                .check(CLASSES);
    }

    /** The two classes that may name these terms only print ReQL as source text. */
    @Test
    void nothingBuildsATermThatRunsJavaScriptOrFetchesAUrl() {
        assertThat(usersOfTermType("JAVASCRIPT", "HTTP")).containsOnly("SourceText", "LanguageSyntax");
        // It looks up the name of a comparison's enum constant, never text from a statement.
        assertThat(usersOfTermType("valueOf", "fromValue")).containsOnly("ReqlRanges");
    }

    /** The top-level classes, outside the embedded server, that use any of these members. */
    private static List<String> usersOfTermType(String... members) {
        return CLASSES.stream()
                .filter(type -> !type.getPackageName().contains(EMBEDDED_SERVER.get(0)))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(use -> use.getTargetOwner().isEquivalentTo(TermType.class))
                .filter(use -> List.of(members).contains(use.getName()))
                .map(use -> use.getOriginOwner().getName().replaceAll(".*\\.|\\$.*", ""))
                .toList();
    }

    /** It is a second opinion on the ReQL that we write, so it must share none of our reading of it. */
    @Test
    void theEmbeddedServerStandsAlone() {
        noClasses()
                .that()
                .resideInAnyPackage(patterns(EMBEDDED_SERVER))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(patterns(TRANSLATOR))
                .check(CLASSES);
    }

    private static void onlyUsedBy(List<String> users, String... library) {
        noClasses()
                .that()
                .resideOutsideOfPackages(patterns(users))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(library)
                .check(CLASSES);
    }

    private static String[] patterns(List<String> packages) {
        return packages.stream().map(name -> "org.rethinksql." + name + "..").toArray(String[]::new);
    }

    /** The place of a class's package in the order, or -1 for a class of someone else's. */
    private static int rank(JavaClass type) {
        String name = type.getBaseComponentType().getPackageName() + ".";
        return IntStream.range(0, ORDER.size())
                .filter(i -> name.startsWith("org.rethinksql." + ORDER.get(i) + "."))
                .findFirst()
                .orElse(-1);
    }
}
