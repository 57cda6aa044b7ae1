@echo off
rem Drop filings, or folders of them, on this file. Manual.html says more.
title aesim

rem Explorer puts no quotes around a path with an ampersand, so the arguments may be cut short.
rem The line that started this window has them whole.
setlocal EnableDelayedExpansion
set "AESIM_STARTED_BY=!CMDCMDLINE!"
set "AESIM_HAS_OWN_WINDOW="
if not "!AESIM_STARTED_BY:Examine.cmd=!"=="!AESIM_STARTED_BY!" set "AESIM_HAS_OWN_WINDOW=yes"
setlocal DisableDelayedExpansion

set "CODE=2"
if not exist "%~dp0program\node.exe" goto zipped
"%~dp0program\node.exe" "%~dp0program\dist\pipeline\cli\dropped.js" "%~f0" %*
set "CODE=%ERRORLEVEL%"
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
if defined AESIM_HAS_OWN_WINDOW exit %CODE%
exit /b %CODE%
