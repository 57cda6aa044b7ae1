@echo off
rem Drop filings, or folders of them, on this file. Manual.html says more.
title aesim

rem Explorer puts no quotes around a path with an ampersand, so the arguments may be cut short.
rem The line that started this window has them whole.
setlocal EnableDelayedExpansion
set "AESIM_STARTED_BY=!CMDCMDLINE!"
setlocal DisableDelayedExpansion

set "CODE=2"
set "FROM_EXPLORER="
if not exist "%~dp0program\node.exe" goto zipped
"%~dp0program\node.exe" "%~dp0program\dist\pipeline\cli\dropped.js" "%~f0" %*
set "CODE=%ERRORLEVEL%"
rem 1000 is added if Explorer opened this window, which is then no prompt of the user's.
if %CODE% GEQ 1000 set "FROM_EXPLORER=yes"
if defined FROM_EXPLORER set /a CODE=CODE-1000 >nul
if "%CODE%"=="0" goto end
rem 100 means that all went well, and that the window holds something to read.
if "%CODE%"=="100" set "CODE=0"
goto stay

:zipped
echo The folder "program" is not beside Examine.cmd. Right-click the zip, choose "Extract All",
echo and use Examine.cmd in the new folder. To have it elsewhere, make a shortcut and not a copy.

:stay
echo.
pause

:end
rem Only a full exit keeps Windows from running what follows that ampersand as a command.
if defined FROM_EXPLORER exit %CODE%
exit /b %CODE%
