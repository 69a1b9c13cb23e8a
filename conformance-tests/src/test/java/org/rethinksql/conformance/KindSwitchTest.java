package org.rethinksql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaCall;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.value.Kind;

/**
 * Every switch over {@link Kind} is an expression with no {@code default}, so the compiler lists the places that a new
 * type must handle.
 *
 * <p>The check reads bytecode. A switch over an enum calls {@code ordinal()}, and only for a switch that it has proved
 * exhaustive does javac add a branch that throws {@link IncompatibleClassChangeError}.
 */
class KindSwitchTest {
    @Test
    void everySwitchOverKindIsExhaustive() {
        JavaClasses product = new ClassFileImporter()
                .withImportOption(location -> !location.contains("/org/rethinksql/conformance/"))
                .importPackages("org.rethinksql");
        assertThat(uncheckedSwitches(product)).isEmpty();
    }

    @Test
    void findsADefaultAndASwitchStatement() {
        assertThat(uncheckedSwitches(new ClassFileImporter().importClasses(Examples.class)))
                .containsExactlyInAnyOrder("Examples.withDefault", "Examples.asStatement");
    }

    private static List<String> uncheckedSwitches(JavaClasses classes) {
        return classes.stream()
                .filter(type -> !type.isAnonymousClass() || !type.getMethods().isEmpty()) // Not javac's switch tables.
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(KindSwitchTest::hasUncheckedSwitch)
                .map(code -> code.getOwner().getSimpleName() + "." + code.getName())
                .toList();
    }

    private static boolean hasUncheckedSwitch(JavaCodeUnit code) {
        List<JavaCall<?>> switches = code.getCallsFromSelf().stream()
                .filter(call -> call.getName().equals("ordinal"))
                .toList();
        long exhaustive = code.getConstructorCallsFromSelf().stream()
                .filter(call -> call.getTargetOwner().isEquivalentTo(IncompatibleClassChangeError.class))
                .count();
        return switches.size() > exhaustive
                && switches.stream().anyMatch(call -> call.getTargetOwner().isEquivalentTo(Kind.class));
    }

    static final class Examples {
        private Examples() {}

        static boolean withDefault(Kind kind) {
            return switch (kind) {
                case JSON -> true;
                default -> false;
            };
        }

        static void asStatement(Kind kind, List<Kind> seen) {
            switch (kind) {
                case JSON -> seen.add(kind);
                default -> seen.clear();
            }
        }
    }
}
