@echo off
rem Runs the rethinksql command line. JAVA_OPTS adds JVM options.
setlocal DisableDelayedExpansion

set "JAVA_EXE=java"
if defined JAVA_HOME set "JAVA_EXE=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if exist "%JAVA_EXE%" goto run
if not defined JAVA_HOME where /q java && goto run
echo rethinksql: Java 17 or later is needed: put java on the PATH, or set JAVA_HOME 1>&2
exit /b 1

:run
"%JAVA_EXE%" -XX:+UseSerialGC %JAVA_OPTS% -jar "%~dp0..\rethinksql.jar" %*
exit /b %ERRORLEVEL%
