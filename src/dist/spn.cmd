@echo off
rem Runs Petrichor on Windows. JAVA_OPTS reaches the JVM.
setlocal
set "SPN_JAVA=java"
if defined JAVA_HOME set "SPN_JAVA=%JAVA_HOME:"=%\bin\java"
"%SPN_JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo error: Java 17 or later is needed 1>&2
  exit /b 2
)
"%SPN_JAVA%" -XX:MaxRAMPercentage=60 %JAVA_OPTS% -cp "%~dp0..\lib\*" org.petrichor.cli.Main %*
exit /b %ERRORLEVEL%
