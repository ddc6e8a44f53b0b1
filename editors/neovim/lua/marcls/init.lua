--- What the commands do. See :help marcls-lua.
local client = require('marcls.client')
local convert = require('marcls.convert')
local reports = require('marcls.reports')
local run = client.run

local M = {
  restart = client.restart,
  open = convert.open,
  export = convert.export,
  edit = require('marcls.binary').edit,
  hints = require('marcls.buffer').toggle_hints,
  preview = reports.preview,
  report = reports.html,
  series = reports.series,
  select = reports.select,
}

---@class marcls.Place
---@field record integer
---@field records integer
---@field profile string
---@field delimiter string

---@return {line: integer}
local function here()
  return { line = vim.fn.line('.') - 1 }
end

--- Puts settings in force, under the names that they have in .marcls.toml. Calling it is optional.
---@param settings? table
function M.setup(settings)
  vim.g.marcls = settings or {}
  local running = client.get()
  if running then
    client.call(running, 'notify', 'workspace/didChangeConfiguration', { settings = client.settings() })
  end
end

function M.fix_record()
  run('marcls.applySafeFixes', here())
end

function M.fix_file()
  run('marcls.applySafeFixes')
end

function M.flip_all()
  run('marcls.applyFlips')
end

function M.look_up()
  client.start('marcls.lookUp', here())
end

---@param query string a 001, or a record's number
function M.go_to(query)
  local found, succeeded = run('marcls.findRecord', { query = query })
  if found then
    vim.cmd(('normal! %dG0zt'):format(found.line + 1))
  elseif succeeded then
    client.say(('no record in this file has %s as its 001 or its number.'):format(query), vim.log.levels.WARN)
  end
end

---@return string? delimiter of the record under the cursor
function M.delimiter()
  ---@type marcls.Place?
  local place = run('marcls.locate', here())
  return place and place.delimiter
end

function M.insert_delimiter()
  local delimiter = M.delimiter()
  if delimiter then
    vim.api.nvim_put({ delimiter }, 'c', true, true)
  end
end

---@param place marcls.Place
---@return string
local function describe(place)
  return ('record %d of %d · %s'):format(place.record, place.records, place.profile)
end

function M.where()
  local place = run('marcls.locate', here())
  if place then
    client.say(describe(place))
  end
end

return M
