package org.rethinksql.internal.error;

/** The SQLState and the error number that MySQL gives an error. The client's own errors have the number 0. */
public record MySqlCodes(String sqlState, int number) {
    private static final int UNKNOWN_ERROR = 1105;

    /** An error that MySQL does not have keeps the class of its state, by which frameworks sort it. */
    public static MySqlCodes of(SqlState state) {
        return switch (state) {
            case CANNOT_CONNECT, CONNECTION_FAILURE -> new MySqlCodes("08S01", 0);
            case CONNECTION_CLOSED, OUTCOME_UNKNOWN, PARAMETER_NOT_SET, INVALID_INDEX, INVALID_CURSOR_STATE ->
                new MySqlCodes(state.code(), 0);
            case INVALID_AUTHORIZATION -> new MySqlCodes("28000", 1045);
            case CARDINALITY_VIOLATION -> new MySqlCodes("21000", 1242);
            case STRING_TOO_LONG -> new MySqlCodes("22001", 1406);
            case COLUMN_OUT_OF_RANGE -> new MySqlCodes("22003", 1264);
            case NUMERIC_OUT_OF_RANGE -> new MySqlCodes("22003", 1690);
            case INVALID_DATETIME, DATETIME_OUT_OF_RANGE -> new MySqlCodes("22007", 1292);
            case INTERVAL_FIELD_OVERFLOW -> new MySqlCodes("22008", 1441);
            case DIVISION_BY_ZERO -> new MySqlCodes("22012", 1365);
            case INVALID_CAST -> new MySqlCodes("22007", 1366);
            case COLLATION_MISMATCH -> new MySqlCodes("HY000", 1267);
            case INVALID_LABEL -> new MySqlCodes("01000", 1265);
            case INVALID_JSON_CAST -> new MySqlCodes("22032", 3140);
            case INVALID_ARGUMENT, INVALID_ESCAPE -> new MySqlCodes("HY000", 1210);
            case INVALID_REGULAR_EXPRESSION -> new MySqlCodes("42000", 1139);
            case INVALID_ZONE_OFFSET -> new MySqlCodes("HY000", 1298);
            case NOT_NULL_VIOLATION -> new MySqlCodes("23000", 1048);
            case NO_DEFAULT -> new MySqlCodes("HY000", 1364);
            case UNIQUE_VIOLATION -> new MySqlCodes("23000", 1062);
            case STILL_REFERENCED -> new MySqlCodes("23000", 1451);
            case FOREIGN_KEY_VIOLATION -> new MySqlCodes("23000", 1452);
            case CHECK_VIOLATION -> new MySqlCodes("HY000", 3819);
            case ACTIVE_TRANSACTION -> new MySqlCodes("25001", 1568);
            case READ_ONLY -> new MySqlCodes("25006", 1792);
            case DEPENDENT_OBJECTS_EXIST -> new MySqlCodes("HY000", 3730);
            case INVALID_SAVEPOINT -> new MySqlCodes("42000", 1305);
            case UNKNOWN_DATABASE -> new MySqlCodes("42000", 1049);
            case SERIALIZATION_FAILURE, DEADLOCK, LOCKS_LOST, TABLE_CHANGED -> new MySqlCodes("40001", 1213);
            // The server says HY000. Its driver changes that, so that frameworks see a conflict.
            case LOCK_NOT_AVAILABLE -> new MySqlCodes("40001", 1205);
            case UNSUPPORTED -> new MySqlCodes("42000", 1235);
            case PERMISSION_DENIED -> new MySqlCodes("42000", 1142);
            case SYNTAX_ERROR -> new MySqlCodes("42000", 1064);
            case INVALID_NAME -> new MySqlCodes("42000", 1103);
            case DUPLICATE_COLUMN -> new MySqlCodes("42S21", 1060);
            case DUPLICATE_ASSIGNMENT -> new MySqlCodes("42000", 1110);
            case AMBIGUOUS_NAME -> new MySqlCodes("23000", 1052);
            case AMBIGUOUS_TABLE, DUPLICATE_ALIAS, DUPLICATE_WITH_QUERY -> new MySqlCodes("42000", 1066);
            case UNKNOWN_COLUMN, INVALID_POSITION -> new MySqlCodes("42S22", 1054);
            case UNKNOWN_TABLE, UNKNOWN_SEQUENCE -> new MySqlCodes("42S02", 1146);
            case UNKNOWN_FUNCTION -> new MySqlCodes("42000", 1305);
            case CANNOT_DROP -> new MySqlCodes("42000", 1091);
            case DUPLICATE_DATABASE -> new MySqlCodes("HY000", 1007);
            case DUPLICATE_TABLE, DUPLICATE_RELATION -> new MySqlCodes("42S01", 1050);
            case DUPLICATE_INDEX, DUPLICATE_OBJECT -> new MySqlCodes("42000", 1061);
            case MULTIPLE_PRIMARY_KEYS -> new MySqlCodes("42000", 1068);
            case INVALID_DEFAULT -> new MySqlCodes("42000", 1067);
            case INVALID_AUTO_COLUMN -> new MySqlCodes("42000", 1075);
            case INVALID_ON_UPDATE -> new MySqlCodes("HY000", 1294);
            case GROUPING_ERROR -> new MySqlCodes("42000", 1055);
            case NOT_IN_DISTINCT_LIST -> new MySqlCodes("HY000", 3065);
            case VIEW_NOT_UPDATABLE -> new MySqlCodes("HY000", 1288);
            case GENERATED_ALWAYS -> new MySqlCodes("HY000", 3105);
            case UNKNOWN_VARIABLE -> new MySqlCodes("HY000", 1193);
            case INVALID_SETTING -> new MySqlCodes("42000", 1231);
            case TOO_MANY_ROWS -> new MySqlCodes("42000", 1172);
            case CANNOT_TRUNCATE -> new MySqlCodes("42000", 1701);
            case WRONG_VALUE_COUNT -> new MySqlCodes("21S01", 1136);
            case UNKNOWN_TARGET -> new MySqlCodes("42S02", 1109);
            case UNKNOWN_STATEMENT -> new MySqlCodes("HY000", 1243);
            case FIXED_VARIABLE -> new MySqlCodes("HY000", 1238);
            case CANCELLED -> new MySqlCodes("70100", 1317);
            case TIMEOUT -> new MySqlCodes("70100", 3024);
            default -> new MySqlCodes(state.code().startsWith("42") ? "42000" : state.code(), UNKNOWN_ERROR);
        };
    }
}
