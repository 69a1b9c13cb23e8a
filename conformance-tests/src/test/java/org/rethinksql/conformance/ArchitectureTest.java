package org.rethinksql.conformance;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.translator.Language;

/**
 * Dependencies point one way, between modules and inside them. Each list holds a module's packages from the lowest to
 * the highest.
 */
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
            "internal.memory",
            "internal.wire",
            "internal.spill",
            "internal.catalog",
            "internal.lock",
            "internal.write",
            "internal.access",
            "internal.local",
            "internal.run",
            "internal.session");
    private static final List<String> JDBC_LAYER = List.of("internal.jdbc", "jdbc");
    private static final List<String> FLYWAY_PLUGIN = List.of("internal.flyway");
    private static final List<String> MIGRATION = List.of("internal.migration");
    private static final List<String> CLI = List.of("internal.shell", "internal.cli");
    private static final List<String> ORDER =
            join(TRANSLATOR, EMBEDDED_SERVER, ENGINE, JDBC_LAYER, FLYWAY_PLUGIN, MIGRATION, CLI);

    /** The translator's plain types for errors, values, schemas and tokens, which every module above it may use. */
    private static final List<String> VOCABULARY =
            List.of("internal.error", "internal.value", "internal.schema", "internal.lex", "translator");

    /**
     * A Maven module.
     *
     * @param mayUse the packages and classes of other modules that it may depend on
     */
    private record Module(String folder, List<String> packages, List<String> mayUse) {
        @Override
        public String toString() {
            return folder;
        }
    }

    static List<Module> modules() {
        return List.of(
                new Module("translator", TRANSLATOR, List.of()),
                // It is a second opinion on the ReQL that we write, so it shares no code with the rest.
                new Module("embedded-server", EMBEDDED_SERVER, List.of()),
                new Module("engine", ENGINE, join(TRANSLATOR, EMBEDDED_SERVER)),
                new Module(
                        "jdbc-driver",
                        JDBC_LAYER,
                        join(
                                VOCABULARY,
                                List.of("internal.session", "internal.config", "internal.memory"),
                                // DatabaseMetaData lists the tables and the functions.
                                List.of(
                                        "internal.catalog.Metadata",
                                        "internal.function.Functions",
                                        "internal.function.ScalarFunction"))),
                new Module("integrations/flyway-plugin", FLYWAY_PLUGIN, join(VOCABULARY, List.of("internal.access"))),
                new Module(
                        "migration-tool",
                        MIGRATION,
                        join(
                                VOCABULARY,
                                // It connects with the driver, parses checks and defaults, and sorts on disk.
                                List.of("internal.access", "jdbc", "internal.parse", "internal.syntax"),
                                List.of("internal.memory", "internal.spill"))),
                new Module("cli", CLI, join(VOCABULARY, MIGRATION, EMBEDDED_SERVER, List.of("internal.session"))));
    }

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(location -> !location.contains("/org/rethinksql/conformance/"))
            .importPackages("org.rethinksql");

    @Test
    void everyPackageHasItsPlace() {
        classes().should().resideInAnyPackage(patterns(ORDER)).check(CLASSES);
    }

    @ParameterizedTest
    @MethodSource("modules")
    void eachPackageIsInItsOwnModule(Module module) throws IOException {
        Path root = Path.of("..", module.folder(), "src/main/java/org/rethinksql");
        try (Stream<Path> files = Files.walk(root)) {
            assertThat(files.filter(Files::isRegularFile)
                            .map(file -> root.relativize(file).toString().replace(File.separatorChar, '.')))
                    .isNotEmpty()
                    .allMatch(file -> module.packages().stream().anyMatch(name -> file.startsWith(name + ".")));
        }
    }

    @ParameterizedTest
    @MethodSource("modules")
    void eachModuleUsesOnlyWhatItMay(Module module) {
        List<String> allowed = join(module.packages(), module.mayUse());
        Stream<String> forbidden = CLASSES.stream()
                .filter(type -> isIn(type, module.packages()))
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> rank(use.getTargetClass()) >= 0 && !isIn(use.getTargetClass(), allowed))
                .map(Dependency::getDescription);

        assertThat(forbidden).isEmpty();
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
        onlyUsedBy(join(JDBC_LAYER, FLYWAY_PLUGIN, MIGRATION, CLI), "java.sql..", "javax.sql..");
    }

    @Test
    void nothingAboveTheEngineKnowsReql() {
        onlyUsedBy(join(TRANSLATOR, EMBEDDED_SERVER, ENGINE), "com.rethinkdb..");
    }

    @Test
    void onlyTheCommandLineKnowsArgumentsAndTerminals() {
        onlyUsedBy(CLI, "picocli..", "org.jline..");
    }

    /** The all-in-one jar relocates every library, and the plug-in must work beside that jar. */
    @Test
    void theFlywayPlugInUsesNoLibraryButFlyway() {
        classes()
                .that()
                .resideInAnyPackage(patterns(FLYWAY_PLUGIN))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("java..", "org.rethinksql..", "org.flywaydb..", "org.jspecify..")
                .check(CLASSES);
    }

    /** Reflection on members fails on the module path. The class Array only makes and reads arrays, and is allowed. */
    @Test
    void theDriverUsesNoReflection() {
        noClasses()
                .that()
                .resideInAnyPackage(patterns(join(TRANSLATOR, EMBEDDED_SERVER, ENGINE, JDBC_LAYER)))
                .should()
                .dependOnClassesThat(resideInAPackage("java.lang.reflect").and(not(equivalentTo(Array.class))))
                .check(CLASSES);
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

    /** Whether a class is one of these, or is inside one of these packages or classes. */
    private static boolean isIn(JavaClass type, List<String> places) {
        String name = type.getBaseComponentType().getName().replace('$', '.') + ".";
        return places.stream().anyMatch(place -> name.startsWith("org.rethinksql." + place + "."));
    }

    @SafeVarargs
    private static List<String> join(List<String>... lists) {
        List<String> all = new ArrayList<>();
        for (List<String> list : lists) {
            all.addAll(list);
        }
        return all;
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

    /** The place of a class's package in the order, or -1 for a library's class. */
    private static int rank(JavaClass type) {
        String name = type.getBaseComponentType().getPackageName() + ".";
        return IntStream.range(0, ORDER.size())
                .filter(i -> name.startsWith("org.rethinksql." + ORDER.get(i) + "."))
                .findFirst()
                .orElse(-1);
    }
}
