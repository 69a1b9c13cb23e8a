@echo off
rem Runs the rethinksql command line. JAVA_OPTS adds JVM options.
setlocal EnableExtensions DisableDelayedExpansion

set "JAVA_EXE="
if defined JAVA_HOME goto home
for %%j in (java.exe) do set "JAVA_EXE=%%~$PATH:j"
if defined JAVA_EXE goto run
goto missing

:home
rem JAVA_HOME is often set with quotes in its value.
set "JAVA_EXE=%JAVA_HOME:"=%\bin\java.exe"

:run
if not exist "%JAVA_EXE%" goto missing
"%JAVA_EXE%" -XX:+UseSerialGC %JAVA_OPTS% -jar "%~dp0..\rethinksql.jar" %*
exit /b %ERRORLEVEL%

:missing
>&2 echo rethinksql: Java 17 or later is needed: put java on the PATH, or set JAVA_HOME
exit /b 1
