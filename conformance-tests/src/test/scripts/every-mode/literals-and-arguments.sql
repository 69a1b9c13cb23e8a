SELECT U&'d\0061t\+000061', U&'a!0062!!' UESCAPE '!', U&'\D83D\DE00', U&"\0061" FROM (SELECT 1 AS a) t
SELECT E'\xc3\xa9\101\x4g\q\u00e9\U0001F600\'''', E'\\x41'
!SELECT U&'\061'
!SELECT U&'\D83D'
!SELECT E'\u061'
!SELECT E'\xff'
SELECT 'one' -- a comment
  ' two'
  ' three', 'a'||/* c */'b'
SELECT name 'a', int8 '5', double precision '1.5', timestamp(0) without time zone '2024-01-02 03:04:05.6', character varying(2) 'abc'
-- Hashing
SELECT ('x' || substr(md5('a'), 1, 8))::bit(32)::int, ('x' || md5('b'))::bit(64)::bigint, ('x' || substr(md5('c'), 1, 7))::bit(28)::int
SELECT 5::bit(8)::text, (-1)::bit(4)::text, B'101'::int, '101'::bit(5)::text, '10111'::varbit(3)::text, (B'1100' # B'1010')::int
!SELECT ('x' || md5('b'))::bit(64)::int
!SELECT '12'::bit(2)
-- Arguments by name
SELECT make_interval(days => 3, hours := 1 + 1)::text, make_interval(1, secs => 1.5)::text, make_date(day => 3, year => 2024, month => 2)
SELECT jsonb_set('{"a": 1}', '{b}', '2', create_if_missing => false) = '{"a": 1}', jsonb_path_exists('[1]', 'strict $.a', silent => true)
!SELECT make_date(year => 2024, 1, 2)
!SELECT make_date(year => 2024, day => 2)
-- VARIADIC
SELECT concat(VARIADIC ARRAY[1, NULL, 3]), concat_ws(',', VARIADIC a), format('%s-%s', VARIADIC a) FROM (VALUES (ARRAY['x', 'y'])) v (a)
SELECT concat(VARIADIC '{}'::int[]), concat_ws(',', VARIADIC NULL::int[]), format('x', VARIADIC NULL::text[])
SELECT jsonb_build_object(VARIADIC '{a,1,b,2}'::text[]) ->> 'b', jsonb_extract_path_text('{"a": {"b": 1}}', VARIADIC ARRAY['a', 'b'])
!SELECT upper(VARIADIC ARRAY['a'])
SELECT substring('abcdef' FOR 2), substring((SELECT 'abcdef' FROM (SELECT 1) t) FOR 1 + 2), substring('abcdef' FROM 2 FOR 2) FROM (SELECT 1) one
