SELECT concat(true, 1.50, ARRAY['a b'], 'x'::char(3), NULL), concat_ws('/', false, 2.5::real), format('%s %L', true, false), true || 'x'
SELECT substring('report-2024' FROM '%-#"[0-9]+#"' FOR '#')

-- PostgreSQL's escapes
SELECT E'a\bb' ~ 'a\bb', 'a b' ~ 'a\b', 'a\b' ~ 'a\Bb', 'é' ~ '^\x00e9$', E'\x0b' ~ '\s', U&'\2003' ~ '[[:space:]]', 'É' ~* '^[\S]$'
SELECT E'a\nb' ~ '(?n)^b', E'a\nb' ~ '(?s)^b', E'a\nb' ~ '(?m)a.b'
SELECT '\' SIMILAR TO '[\]' ESCAPE '#', ']' SIMILAR TO '[a#]]' ESCAPE '#', 'a"' SIMILAR TO 'a#"_' ESCAPE '#'
SELECT class, regexp_replace(U&'é1 –“€½\0085\00a0\200b\0007', class, '', 'g')
 FROM (VALUES ('[^[:print:]]'), ('[[:graph:]]'), ('[[:punct:]]'), ('[[:cntrl:]]'), ('\s'), ('[\S]')) v (class)
!SELECT 'a' ~ '\pL'
!SELECT 'a' ~ 'a{256}'
!SELECT 'a' ~ 'a{1'
!SELECT 'a' ~ '^*a'
!SELECT 'a' ~ '(?=a)+'
!SELECT 'a' ~ 'a(?i)b'
?SELECT 'aa' ~ '(a)\1'
?SELECT 'a' ~* '[\u0100-\u2000]'
!SELECT substr('abc', 1, -1)
!SELECT get_byte('a'::bytea, 1)
!SELECT convert_to('€', 'LATIN1')
!SELECT format('%I', NULL)

-- A BIGINT is not narrowed for a parameter, but is for a subscript
!SELECT left('abc', 2::bigint)
SELECT (ARRAY['a', 'b'])[n] FROM (VALUES (2::bigint)) v (n)
