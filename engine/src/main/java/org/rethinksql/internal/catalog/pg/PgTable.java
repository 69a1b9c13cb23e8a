package org.rethinksql.internal.catalog.pg;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.schema.ColumnSchema;
import org.rethinksql.internal.schema.Origin;
import org.rethinksql.internal.schema.TableName;
import org.rethinksql.internal.schema.TableSchema;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.Variant;

/** The tables and views of {@code pg_catalog}, with PostgreSQL 15's OIDs and columns. A column with no type is text. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
enum PgTable {
    PG_AM(2601, 'r', SessionRows::accessMethods, """
            oid:oid amname:name amhandler amtype:char"""),
    PG_ATTRDEF(2604, 'r', ColumnRows::defaults, """
            oid:oid adrelid:oid adnum:int2 adbin"""),
    PG_ATTRIBUTE(1249, 'r', ColumnRows::attributes, """
            attrelid:oid attname:name atttypid:oid attstattarget:int4 attlen:int2 attnum:int2 attndims:int4
            attcacheoff:int4 atttypmod:int4 attbyval:bool attalign:char attstorage:char attcompression:char
            attnotnull:bool atthasdef:bool atthasmissing:bool attidentity:char attgenerated:char attisdropped:bool
            attislocal:bool attinhcount:int4 attcollation:oid attacl:_text attoptions:_text attfdwoptions:_text
            attmissingval:_text"""),
    PG_CAST(2605, 'r', PgTable::none, """
            oid:oid castsource:oid casttarget:oid castfunc:oid castcontext:char castmethod:char"""),
    PG_CLASS(1259, 'r', RelationRows::classes, """
            oid:oid relname:name relnamespace:oid reltype:oid reloftype:oid relowner:oid relam:oid relfilenode:oid
            reltablespace:oid relpages:int4 reltuples:float4 relallvisible:int4 reltoastrelid:oid relhasindex:bool
            relisshared:bool relpersistence:char relkind:char relnatts:int2 relchecks:int2 relhasrules:bool
            relhastriggers:bool relhassubclass:bool relrowsecurity:bool relforcerowsecurity:bool relispopulated:bool
            relreplident:char relispartition:bool relrewrite:oid relfrozenxid:oid relminmxid:oid relacl:_text
            reloptions:_text relpartbound"""),
    PG_COLLATION(3456, 'r', TypeRows::collations, """
            oid:oid collname:name collnamespace:oid collowner:oid collprovider:char collisdeterministic:bool
            collencoding:int4 collcollate collctype colliculocale collversion"""),
    PG_CONSTRAINT(2606, 'r', KeyRows::constraints, """
            oid:oid conname:name connamespace:oid contype:char condeferrable:bool condeferred:bool convalidated:bool
            conrelid:oid contypid:oid conindid:oid conparentid:oid confrelid:oid confupdtype:char confdeltype:char
            confmatchtype:char conislocal:bool coninhcount:int4 connoinherit:bool conkey:_int2 confkey:_int2
            conpfeqop:_oid conppeqop:_oid conffeqop:_oid confdelsetcols:_int2 conexclop:_oid conbin"""),
    PG_DATABASE(1262, 'r', SessionRows::database, """
            oid:oid datname:name datdba:oid encoding:int4 datlocprovider:char datistemplate:bool datallowconn:bool
            datconnlimit:int4 datfrozenxid:oid datminmxid:oid dattablespace:oid datcollate datctype daticulocale
            datcollversion datacl:_text"""),
    PG_DEPEND(2608, 'r', DependencyRows::dependencies, """
            classid:oid objid:oid objsubid:int4 refclassid:oid refobjid:oid refobjsubid:int4 deptype:char"""),
    PG_DESCRIPTION(2609, 'r', ColumnRows::descriptions, """
            objoid:oid classoid:oid objsubid:int4 description"""),
    PG_ENUM(3501, 'r', TypeRows::labels, """
            oid:oid enumtypid:oid enumsortorder:float4 enumlabel:name"""),
    PG_EXTENSION(3079, 'r', PgTable::none, """
            oid:oid extname:name extowner:oid extnamespace:oid extrelocatable:bool extversion extconfig:_oid
            extcondition:_text"""),
    PG_FOREIGN_TABLE(3118, 'r', PgTable::none, """
            ftrelid:oid ftserver:oid ftoptions:_text"""),
    PG_INDEXES(12043, 'v', KeyRows::indexes, """
            schemaname:name tablename:name indexname:name tablespace:name indexdef"""),
    PG_INDEX(2610, 'r', KeyRows::index, """
            indexrelid:oid indrelid:oid indnatts:int2 indnkeyatts:int2 indisunique:bool indnullsnotdistinct:bool
            indisprimary:bool indisexclusion:bool indimmediate:bool indisclustered:bool indisvalid:bool
            indcheckxmin:bool indisready:bool indislive:bool indisreplident:bool indkey:int2vector
            indcollation:oidvector indclass:oidvector indoption:int2vector indexprs indpred"""),
    PG_INHERITS(2611, 'r', PgTable::none, """
            inhrelid:oid inhparent:oid inhseqno:int4 inhdetachpending:bool"""),
    PG_MATVIEWS(12038, 'v', PgTable::none, """
            schemaname:name matviewname:name matviewowner:name tablespace:name hasindexes:bool ispopulated:bool
            definition"""),
    PG_NAMESPACE(2615, 'r', SessionRows::namespaces, """
            oid:oid nspname:name nspowner:oid nspacl:_text"""),
    PG_OPCLASS(2616, 'r', PgTable::none, """
            oid:oid opcmethod:oid opcname:name opcnamespace:oid opcowner:oid opcfamily:oid opcintype:oid
            opcdefault:bool opckeytype:oid"""),
    PG_OPERATOR(2617, 'r', PgTable::none, """
            oid:oid oprname:name oprnamespace:oid oprowner:oid oprkind:char oprcanmerge:bool oprcanhash:bool
            oprleft:oid oprright:oid oprresult:oid oprcom:oid oprnegate:oid oprcode oprrest oprjoin"""),
    PG_OPFAMILY(2753, 'r', PgTable::none, """
            oid:oid opfmethod:oid opfname:name opfnamespace:oid opfowner:oid"""),
    PG_PARTITIONED_TABLE(3350, 'r', PgTable::none, """
            partrelid:oid partstrat:char partnatts:int2 partdefid:oid partattrs:int2vector partclass:oidvector
            partcollation:oidvector partexprs"""),
    PG_POLICY(3256, 'r', PgTable::none, """
            oid:oid polname:name polrelid:oid polcmd:char polpermissive:bool polroles:_oid polqual polwithcheck"""),
    PG_PROC(1255, 'r', PgTable::none, """
            oid:oid proname:name pronamespace:oid proowner:oid prolang:oid procost:float4 prorows:float4
            provariadic:oid prosupport prokind:char prosecdef:bool proleakproof:bool proisstrict:bool proretset:bool
            provolatile:char proparallel:char pronargs:int2 pronargdefaults:int2 prorettype:oid
            proargtypes:oidvector proallargtypes:_oid proargmodes:_char proargnames:_text proargdefaults
            protrftypes:_oid prosrc probin prosqlbody proconfig:_text proacl:_text"""),
    PG_RANGE(3541, 'r', PgTable::none, """
            rngtypid:oid rngsubtype:oid rngmultitypid:oid rngcollation:oid rngsubopc:oid rngcanonical rngsubdiff"""),
    PG_REWRITE(2618, 'r', DependencyRows::rules, """
            oid:oid rulename:name ev_class:oid ev_type:char ev_enabled:char is_instead:bool ev_qual ev_action"""),
    PG_ROLES(12000, 'v', SessionRows::roles, """
            rolname:name rolsuper:bool rolinherit:bool rolcreaterole:bool rolcreatedb:bool rolcanlogin:bool
            rolreplication:bool rolconnlimit:int4 rolpassword rolvaliduntil:timestamptz rolbypassrls:bool
            rolconfig:_text oid:oid"""),
    PG_SEQUENCES(12048, 'v', RelationRows::sequences, """
            schemaname:name sequencename:name sequenceowner:name data_type:regtype start_value:int8 min_value:int8
            max_value:int8 increment_by:int8 cycle:bool cache_size:int8 last_value:int8"""),
    PG_SEQUENCE(2224, 'r', RelationRows::sequence, """
            seqrelid:oid seqtypid:oid seqstart:int8 seqincrement:int8 seqmax:int8 seqmin:int8 seqcache:int8
            seqcycle:bool"""),
    PG_SETTINGS(12104, 'v', SessionRows::settings, """
            name setting unit category short_desc extra_desc context vartype source min_val max_val enumvals:_text
            boot_val reset_val sourcefile sourceline:int4 pending_restart:bool"""),
    PG_TABLESPACE(1213, 'r', SessionRows::tablespaces, """
            oid:oid spcname:name spcowner:oid spcacl:_text spcoptions:_text"""),
    PG_TABLES(12033, 'v', RelationRows::tables, """
            schemaname:name tablename:name tableowner:name tablespace:name hasindexes:bool hasrules:bool
            hastriggers:bool rowsecurity:bool"""),
    PG_TRIGGER(2620, 'r', PgTable::none, """
            oid:oid tgrelid:oid tgparentid:oid tgname:name tgfoid:oid tgtype:int2 tgenabled:char tgisinternal:bool
            tgconstrrelid:oid tgconstrindid:oid tgconstraint:oid tgdeferrable:bool tginitdeferred:bool tgnargs:int2
            tgattr:int2vector tgargs:bytea tgqual tgoldtable:name tgnewtable:name"""),
    PG_TYPE(1247, 'r', TypeRows::types, """
            oid:oid typname:name typnamespace:oid typowner:oid typlen:int2 typbyval:bool typtype:char
            typcategory:char typispreferred:bool typisdefined:bool typdelim:char typrelid:oid typsubscript
            typelem:oid typarray:oid typinput typoutput typreceive typsend typmodin typmodout typanalyze
            typalign:char typstorage:char typnotnull:bool typbasetype:oid typtypmod:int4 typndims:int4
            typcollation:oid typdefaultbin typdefault typacl:_text"""),
    PG_USER(12014, 'v', SessionRows::users, """
            usename:name usesysid:oid usecreatedb:bool usesuper:bool userepl:bool usebypassrls:bool passwd
            valuntil:timestamptz useconfig:_text"""),
    PG_VIEWS(12028, 'v', RelationRows::views, """
            schemaname:name viewname:name viewowner:name definition""");

    private final long oid;
    private final char kind;
    private final BiConsumer<PgObjects, Rows> contents;
    private final String columns;

    PgTable(long oid, char kind, BiConsumer<PgObjects, Rows> contents, String columns) {
        this.oid = oid;
        this.kind = kind;
        this.contents = contents;
        this.columns = columns;
    }

    /** For objects that a user cannot make here, such as triggers. Those that are built in are not listed. */
    private static void none(PgObjects objects, Rows rows) {}

    static @Nullable PgTable named(String name) {
        return Arrays.stream(values())
                .filter(table -> table.tableName().equals(name))
                .findFirst()
                .orElse(null);
    }

    String tableName() {
        return name().toLowerCase(Locale.ROOT);
    }

    long oid() {
        return oid;
    }

    char kind() {
        return kind;
    }

    TableSchema schema(Supplier<PgObjects> objects) {
        List<ColumnSchema> described = Arrays.stream(columns.split("\\s+", -1))
                .map(column -> column.split(":", -1))
                .map(parts -> ColumnSchema.of(parts[0], type(parts.length == 1 ? "text" : parts[1]), List.of(parts[0])))
                .toList();
        Origin origin = new Origin.Computed(() -> {
            Rows rows = new Rows(described);
            contents.accept(objects.get(), rows);
            return rows.all();
        });
        return new TableSchema(
                new TableName(PgCatalog.NAME, tableName()),
                origin,
                described,
                "",
                List.of(),
                List.of(),
                List.of(),
                PgCatalog.ASSUMED_ROWS,
                null);
    }

    private static SqlType type(String name) {
        return switch (name) {
            case "char" -> SqlType.VARCHAR.as(Variant.BYTE);
            case "int2vector" -> SqlType.arrayOf(SqlType.SMALLINT).as(Variant.VECTOR);
            case "oidvector" -> SqlType.arrayOf(type("oid")).as(Variant.VECTOR);
            default ->
                name.startsWith("_")
                        ? SqlType.arrayOf(type(name.substring(1)))
                        : TypeNames.parse(name, SqlMode.POSTGRESQL);
        };
    }
}
